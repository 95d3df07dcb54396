// What readable and writable streams share: their start, their end, and waiting for it.

import type { AbortSignal } from "../../../web/events";
import { queueMicrotask } from "../../../web/host";
import { EventEmitter, type Listener } from "../../events";
import { type Callback, aborted, coded, legacy } from "../support";

export interface Options {
  objectMode?: boolean;
  readableObjectMode?: boolean;
  writableObjectMode?: boolean;
  highWaterMark?: number;
  readableHighWaterMark?: number;
  writableHighWaterMark?: number;
  encoding?: string;
  defaultEncoding?: string;
  decodeStrings?: boolean;
  autoDestroy?: boolean;
  emitClose?: boolean;
  allowHalfOpen?: boolean;
  signal?: AbortSignal;
  read?(this: never, size: number): void;
  write?(this: never, chunk: never, encoding: string, done: Callback): void;
  writev?(this: never, chunks: never[], done: Callback): void;
  final?(this: never, done: Callback): void;
  transform?(this: never, chunk: never, encoding: string, done: Callback): void;
  flush?(this: never, done: Callback): void;
  construct?(this: never, done: Callback): void;
  destroy?(this: never, error: unknown, done: Callback): void;
}

export const defaultMark = (objectMode: boolean): number => (objectMode ? 16 : 65536);

/** The state of one side of a stream. Packages read some of it, so the names are Node's. */
export class State {
  objectMode: boolean;
  highWaterMark: number;
  autoDestroy: boolean;
  emitClose: boolean;
  length = 0;
  ended = false;
  constructed = true;
  destroyed = false;
  closed = false;
  errored: unknown = null;
  errorEmitted = false;

  constructor(options: Options, side: "readable" | "writable") {
    this.objectMode = !!(options.objectMode || options[`${side}ObjectMode`]);
    this.highWaterMark = options.highWaterMark ?? options[`${side}HighWaterMark`] ?? defaultMark(this.objectMode);
    this.autoDestroy = options.autoDestroy !== false;
    this.emitClose = options.emitClose !== false;
  }
}

/** Anything that a pipe can end in, a package's own kind of stream included. */
export interface Sink extends EventEmitter {
  writable?: boolean;
  write(chunk: unknown): boolean;
  end(): unknown;
  destroy?(error?: unknown): unknown;
}

export const Stream = legacy(
  class Stream extends EventEmitter {
    declare _readableState?: State & { endEmitted: boolean };
    declare _writableState?: State & { finished: boolean };

    /** The oldest kind of stream only emits, and may have pause and resume. */
    pipe<T extends Sink>(target: T, options?: { end?: boolean }): T {
      const source = this as this & { pause?(): void; resume?(): void };
      const onData = (chunk: unknown): void => void (target.writable && target.write(chunk) === false && source.pause?.());
      this.on("data", onData);
      target.on("drain", () => source.resume?.()).once("close", () => this.off("data", onData));
      if (options?.end !== false) this.once("end", () => target.end());
      target.emit("pipe", this);
      return target;
    }
  },
  (self) => Reflect.apply(EventEmitter, self, []),
);

export interface Stream extends InstanceType<typeof Stream> {
  destroy?(error?: unknown): unknown;
  _destroy?(error: unknown, done: Callback): void;
  _construct?(done: Callback): void;
}

const statesOf = (stream: Stream): State[] => [stream._readableState, stream._writableState].filter((state) => state !== undefined);

function assign(stream: Stream, values: Partial<State>): void {
  for (const state of statesOf(stream)) Object.assign(state, values);
}

export const CONSTRUCTED = Symbol("constructed");

/** Finishes the making of a stream whose states are there. */
export function setUp(stream: Stream, options: Options): void {
  Reflect.apply(Stream, stream, []);
  for (const name of ["read", "write", "writev", "final", "transform", "flush", "construct", "destroy"] as const) {
    if (typeof options[name] === "function") Reflect.set(stream, `_${name}`, options[name]);
  }
  if (options.signal) addAbortSignal(options.signal, stream);
  if (!stream._construct) return;
  assign(stream, { constructed: false });
  queueMicrotask(() =>
    stream._construct!((error) => {
      assign(stream, { constructed: true });
      if (error) fail(stream, error);
      else stream.emit(CONSTRUCTED);
    }),
  );
}

export function addAbortSignal<T extends Stream>(signal: AbortSignal, stream: T): T {
  const abort = (): void => void stream.destroy?.(aborted(signal));
  if (signal.aborted) abort();
  else signal.addEventListener("abort", abort, { once: true });
  return stream;
}

function emitError(stream: Stream, error: unknown): void {
  if (statesOf(stream).some((state) => state.errorEmitted)) return;
  assign(stream, { errorEmitted: true });
  stream.emit("error", error);
}

export function destroy(stream: Stream, error?: unknown, callback?: Callback): void {
  const [state] = statesOf(stream);
  if (state?.destroyed) return callback?.();
  assign(stream, { destroyed: true, errored: state?.errored ?? error ?? null });
  let isDone = false;
  const done: Callback = (failure) => {
    if (isDone) return;
    isDone = true;
    assign(stream, { closed: true, errored: state?.errored ?? failure ?? null });
    callback?.(failure);
    queueMicrotask(() => {
      if (failure) emitError(stream, failure);
      if (state?.emitClose) stream.emit("close");
    });
  };
  try {
    stream._destroy!(error ?? null, done);
  } catch (thrown) {
    done(thrown);
  }
}

export function fail(stream: Stream, error: unknown): void {
  const [state] = statesOf(stream);
  if (state?.destroyed) return;
  if (state?.autoDestroy) return void stream.destroy!(error);
  assign(stream, { errored: error });
  queueMicrotask(() => emitError(stream, error));
}

/** Destroys a stream once both of its sides are done. */
export function closeIfDone(stream: Stream): void {
  const [reading, writing] = [stream._readableState, stream._writableState];
  if (statesOf(stream).every((state) => state.autoDestroy) && (!reading || reading.endEmitted) && (!writing || writing.finished)) stream.destroy!();
}

/** The members of both kinds of stream. */
export const shared = Object.getOwnPropertyDescriptors({
  destroy(this: Stream, error?: unknown, callback?: Callback) {
    destroy(this, error, callback);
    return this;
  },
  _destroy: (error: unknown, done: Callback) => done(error),
  get destroyed(): boolean {
    return statesOf(this as unknown as Stream).some((state) => state.destroyed);
  },
  set destroyed(destroyed: boolean) {
    assign(this as unknown as Stream, { destroyed });
  },
  get closed(): boolean {
    return statesOf(this as unknown as Stream).some((state) => state.closed);
  },
  get errored(): unknown {
    return statesOf(this as unknown as Stream)[0]?.errored ?? null;
  },
});
for (const property of Object.values(shared)) property.enumerable = !property.get;

export interface FinishOptions {
  readable?: boolean;
  writable?: boolean;
  signal?: AbortSignal;
}

/** Calls back when a stream has ended, failed, or closed before its time. It returns the function that stops the waiting. */
export function finished(stream: Stream, ...rest: [Callback] | [FinishOptions | undefined, Callback]): () => void {
  const [options = {}, callback] = rest.length === 1 ? [{} as FinishOptions, rest[0]] : rest;
  const { _readableState: reading, _writableState: writing, readable, writable } = stream as Stream & FinishOptions;
  let reads = (options.readable ?? !!(reading ?? readable)) && !reading?.endEmitted;
  let writes = (options.writable ?? !!(writing ?? writable)) && !writing?.finished;
  let isDone = false;
  const done = (error?: unknown): void => {
    if (isDone) return;
    isDone = true;
    if (error) callback.call(stream, error);
    else callback.call(stream);
  };
  const errored = (): unknown => reading?.errored ?? writing?.errored;
  const onClose = (): void => done(errored() ?? ((reads || writes) && coded("ERR_STREAM_PREMATURE_CLOSE", "Premature close")));
  const check = (): void => void (reads || writes || done());
  const listeners: Record<string, Listener> = { end: () => ((reads = false), check()), finish: () => ((writes = false), check()), error: done, close: onClose };
  for (const [name, listener] of Object.entries(listeners)) stream.on(name, listener);
  options.signal?.addEventListener("abort", () => done(aborted(options.signal)), { once: true });
  if (reading?.closed || writing?.closed || errored() || (!reads && !writes && (reading ?? writing))) queueMicrotask(onClose);
  return () => {
    isDone = true;
    for (const [name, listener] of Object.entries(listeners)) stream.removeListener(name, listener);
  };
}
