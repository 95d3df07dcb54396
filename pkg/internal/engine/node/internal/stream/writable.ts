// stream.Writable.

import { queueMicrotask } from "../../../web/host";
import { Buffer, asBuffer } from "../../buffer";
import { checkEncoding } from "../codecs";
import { type Callback, coded, legacy, wrongType } from "../support";
import { CONSTRUCTED, type Options, State, Stream, closeIfDone, fail, setUp, shared } from "./base";

interface Write {
  chunk: unknown;
  encoding: string;
  size: number;
  callback: Callback | undefined;
}

export class WritableState extends State {
  buffered: Write[] = [];
  corked = 0;
  writing = false;
  needDrain = false;
  ending = false;
  finalCalled = false;
  finished = false;
  onFinished: Callback[] = [];
  decodeStrings: boolean;
  defaultEncoding: string;

  constructor(options: Options) {
    super(options, "writable");
    this.decodeStrings = options.decodeStrings !== false;
    this.defaultEncoding = options.defaultEncoding ?? "utf8";
  }
}

const destroyed = (method: string): Error => coded("ERR_STREAM_DESTROYED", `Cannot call ${method} after a stream was destroyed`);

/** Hands the waiting chunks on, for as long as each is done at once. */
function pump(stream: Writable): void {
  const state = stream._writableState;
  while (state.buffered.length > 0 && !state.writing && !state.corked && state.constructed && !state.destroyed && !state.errored) {
    const writes = state.buffered.splice(0, stream._writev && state.buffered.length > 1 ? Infinity : 1);
    let [isSync, isDone] = [true, false];
    const done: Callback = (error) => {
      if (isDone) return fail(stream, coded("ERR_MULTIPLE_CALLBACK", "Callback called multiple times"));
      isDone = true;
      state.writing = false;
      for (const { size } of writes) state.length -= size;
      if (error) state.errored ??= error;
      if (isSync) return queueMicrotask(() => afterWrite(stream, writes, error));
      pump(stream);
      afterWrite(stream, writes, error);
    };
    state.writing = true;
    if (writes.length > 1) stream._writev!(writes, done);
    else stream._write(writes[0]!.chunk, writes[0]!.encoding, done);
    isSync = false;
  }
}

function afterWrite(stream: Writable, writes: Write[], error: unknown): void {
  const state = stream._writableState;
  if (!error && state.needDrain && state.length === 0 && !state.ending && !state.destroyed) {
    state.needDrain = false;
    stream.emit("drain");
  }
  for (const { callback } of writes) callback?.(error ?? null);
  if (error) fail(stream, error);
  if (error || state.destroyed) abandon(state);
  else finishIfDone(stream);
}

/** Tells those who wait on a stream that has failed. */
function abandon(state: WritableState): void {
  for (const { callback } of state.buffered.splice(0)) callback?.(state.errored ?? destroyed("write"));
  for (const callback of state.onFinished.splice(0)) callback(state.errored ?? destroyed("end"));
}

function finishIfDone(stream: Writable): void {
  const state = stream._writableState;
  if (!state.ending || state.finalCalled || state.length > 0 || state.writing || !state.constructed || state.destroyed || state.errored) return;
  state.finalCalled = true;
  const done: Callback = (error) => {
    if (error) return fail(stream, error);
    stream.emit("prefinish");
    queueMicrotask(() => {
      if (state.destroyed && state.errored) return;
      state.finished = true;
      for (const callback of state.onFinished.splice(0)) callback(null);
      stream.emit("finish");
      closeIfDone(stream);
    });
  };
  try {
    if (stream._final) stream._final(done);
    else done();
  } catch (error) {
    done(error);
  }
}

const Class = legacy(
  class Writable extends Stream {
    declare _writableState: WritableState;
    declare _writev?: (chunks: Write[], done: Callback) => void;
    declare _final?: (done: Callback) => void;

    constructor(_options?: Options) {
      super();
    }

    /** A Duplex does not descend from Writable, and counts all the same. */
    static override [Symbol.hasInstance](value: unknown): boolean {
      return Function.prototype[Symbol.hasInstance].call(this, value) || (this === Class && (value as Partial<Writable> | undefined)?._writableState instanceof WritableState);
    }

    _write(chunk: unknown, encoding: string, done: Callback): void {
      if (!this._writev) throw coded("ERR_METHOD_NOT_IMPLEMENTED", "The _write() method is not implemented");
      this._writev([{ chunk, encoding } as Write], done);
    }

    write(chunk: unknown, given?: string | Callback | null, callback?: Callback): boolean {
      const state = this._writableState;
      if (typeof given === "function") callback = given;
      let encoding = typeof given === "string" && given ? given : state.defaultEncoding;
      if (chunk === null) throw coded("ERR_STREAM_NULL_VALUES", "May not write null values to stream", TypeError);
      if (!state.objectMode && (typeof chunk !== "string" || state.decodeStrings)) {
        if (typeof chunk === "string") chunk = Buffer.from(chunk, encoding === "buffer" ? "utf8" : encoding);
        else if (!(chunk instanceof Uint8Array)) throw wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
        else if (!Buffer.isBuffer(chunk)) chunk = asBuffer(chunk);
        encoding = "buffer";
      }
      if (state.ending || state.destroyed) {
        const error = state.ending ? coded("ERR_STREAM_WRITE_AFTER_END", "write after end") : destroyed("write");
        queueMicrotask(() => callback?.(error));
        fail(this, error);
        return false;
      }
      const size = state.objectMode ? 1 : (chunk as string).length;
      state.length += size;
      state.buffered.push({ chunk, encoding, size, callback });
      pump(this);
      const hasRoom = state.length < state.highWaterMark || state.length === 0;
      state.needDrain ||= !hasRoom;
      return hasRoom && !state.destroyed && !state.errored;
    }

    end(...args: unknown[]): this {
      const state = this._writableState;
      const callback = args.find((arg) => typeof arg === "function") as Callback | undefined;
      const [chunk, encoding] = args.filter((arg) => typeof arg !== "function");
      if (chunk !== null && chunk !== undefined) Class.prototype.write.call(this, chunk, encoding as string);
      if (callback && (state.finished || state.destroyed)) {
        queueMicrotask(() => callback(state.finished ? coded("ERR_STREAM_ALREADY_FINISHED", "Cannot call end after a stream was finished") : destroyed("end")));
      } else if (callback) state.onFinished.push(callback);
      state.corked = 0;
      pump(this);
      state.ending = state.ended = true;
      finishIfDone(this);
      return this;
    }

    cork(): void {
      this._writableState.corked++;
    }

    uncork(): void {
      this._writableState.corked = Math.max(this._writableState.corked - 1, 0);
      pump(this);
    }

    setDefaultEncoding(encoding: string): this {
      this._writableState.defaultEncoding = checkEncoding(encoding);
      return this;
    }

    destroy(error?: unknown, callback?: Callback): this {
      const state = this._writableState;
      if (!state.destroyed) queueMicrotask(() => abandon(state));
      return shared.destroy.value!.call(this, error, callback) as this;
    }

    get writable(): boolean {
      const state = this._writableState as (WritableState & { writable?: boolean }) | undefined;
      return !!state && state.writable !== false && !state.destroyed && !state.errored && !state.ending;
    }

    set writable(writable: boolean) {
      Object.assign(this._writableState ?? {}, { writable });
    }
  },
  (self, options) => {
    initWritable(self, options ?? {});
    setUp(self, options ?? {});
  },
);

export function initWritable(stream: Writable, options: Options): void {
  stream._writableState = new WritableState(options);
  if (options.construct ?? (stream as Stream)._construct) queueMicrotask(() => stream.once(CONSTRUCTED, () => (pump(stream), finishIfDone(stream))));
}

Object.defineProperties(Class.prototype, { ...shared, destroy: Object.getOwnPropertyDescriptor(Class.prototype, "destroy")! });
const views = { Ended: "ending", Finished: "finished", Length: "length", ObjectMode: "objectMode", HighWaterMark: "highWaterMark", Corked: "corked", NeedDrain: "needDrain" } as const;
for (const [name, field] of Object.entries(views)) {
  Object.defineProperty(Class.prototype, `writable${name}`, {
    get(this: Partial<Writable>) {
      return this._writableState?.[field];
    },
    configurable: true,
  });
}

export const Writable = Class;
export type Writable = InstanceType<typeof Class>;
