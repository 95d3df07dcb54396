// stream.Readable.

import { queueMicrotask } from "../../../web/host";
import { Buffer, asBuffer } from "../../buffer";
import type { Listener } from "../../events";
import { StringDecoder } from "../../string_decoder";
import { type Callback, coded, legacy, wrongType } from "../support";
import { CONSTRUCTED, type Options, type Sink, State, Stream, closeIfDone, fail, finished, setUp, shared } from "./base";

type Chunk = string | Uint8Array;

export class ReadableState extends State {
  buffer: unknown[] = [];
  /** The function that undoes each pipe, and the pipes that are full. */
  pipes = new Map<Sink, () => void>();
  blocked = new Set<Sink>();
  flowing: boolean | null = null;
  endEmitted = false;
  dataEmitted = false;
  /** _read has been called and has not pushed yet; and it has not returned yet. */
  reading = false;
  sync = true;
  needReadable = false;
  isScheduled = false;
  decoder: InstanceType<typeof StringDecoder> | null = null;
  encoding: string | null = null;

  constructor(options: Options) {
    super(options, "readable");
  }
}

/** Has the stream tell its listeners what it holds, and fill its buffer, once the caller is done. */
function schedule(stream: Readable): void {
  const state = stream._readableState;
  if (state.isScheduled) return;
  state.isScheduled = true;
  queueMicrotask(() => {
    state.isScheduled = false;
    if (state.destroyed || state.errored) return;
    if (!state.flowing && state.needReadable && (state.length > 0 || state.ended) && !state.endEmitted) {
      state.needReadable = false;
      stream.emit("readable");
    }
    while (state.flowing && stream.read() !== null);
    for (let before = -1; !state.ended && !state.reading && state.length < state.highWaterMark && state.length > before; ) {
      before = state.length;
      stream.read(0);
    }
  });
}

function take(state: ReadableState, size: number | undefined): unknown {
  if (state.objectMode) return state.length--, state.buffer.shift();
  const chunks = state.buffer as Chunk[];
  const count = Math.min(size ?? (state.flowing ? chunks[0]!.length : state.length), state.length);
  const parts: Chunk[] = [];
  for (let missing = count; missing > 0; missing -= parts.at(-1)!.length) {
    const chunk = chunks.shift()!;
    if (chunk.length > missing) chunks.unshift(chunk.slice(missing));
    parts.push(chunk.length > missing ? chunk.slice(0, missing) : chunk);
  }
  state.length -= count;
  return parts.length === 1 ? parts[0] : state.decoder ? parts.join("") : Buffer.concat(parts as Uint8Array[]);
}

function end(stream: Readable): void {
  const state = stream._readableState;
  queueMicrotask(() => {
    if (state.endEmitted || state.length > 0 || state.errored || state.closed) return;
    state.endEmitted = true;
    stream.emit("end");
    const duplex = stream as Readable & Partial<Sink> & { allowHalfOpen?: boolean };
    if (duplex.allowHalfOpen === false && duplex.writable) duplex.end!();
    closeIfDone(stream);
  });
}

function add(stream: Readable, chunk: unknown, encoding: string | undefined, inFront: boolean): boolean {
  const state = stream._readableState;
  if (!inFront) state.reading = false;
  if (chunk === null) {
    const rest = state.ended ? "" : state.decoder?.end();
    if (rest) add(stream, rest, state.encoding!, false);
    state.ended = state.needReadable = true;
    schedule(stream);
    return false;
  }
  if (state.ended && !inFront) return fail(stream, coded("ERR_STREAM_PUSH_AFTER_EOF", "stream.push() after EOF")), false;
  if (state.destroyed || state.errored) return false;
  if (!state.objectMode && chunk !== undefined) {
    if (typeof chunk === "string") chunk = state.decoder && (encoding ?? "utf8") === state.encoding ? chunk : Buffer.from(chunk, encoding);
    else if (chunk instanceof Uint8Array) chunk = Buffer.isBuffer(chunk) ? chunk : asBuffer(chunk);
    else return fail(stream, wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk)), false;
    if (state.decoder) chunk = state.decoder.write(chunk);
  }
  const size = state.objectMode ? 1 : ((chunk as Chunk | undefined)?.length ?? 0);
  if (size > 0 && state.flowing && state.length === 0 && !state.sync && stream.listenerCount("data") > 0) {
    state.dataEmitted = true;
    stream.emit("data", chunk);
  } else if (size > 0) {
    state.length += size;
    state.buffer[inFront ? "unshift" : "push"](chunk);
  }
  schedule(stream);
  return !state.ended && (state.length < state.highWaterMark || state.length === 0);
}

const Class = legacy(
  class Readable extends Stream {
    declare _readableState: ReadableState;
    declare destroy: (error?: unknown) => this;
    declare destroyed: boolean;

    constructor(_options?: Options) {
      super();
    }

    static from(source: unknown, options?: Options): Readable {
      const items = (typeof source === "string" || Buffer.isBuffer(source) ? [source] : source) as Partial<AsyncIterable<unknown> & Iterable<unknown>> | undefined;
      const iterator = items?.[Symbol.asyncIterator]?.() ?? items?.[Symbol.iterator]?.();
      if (!iterator) throw wrongType("iterable", "an instance of Iterable", source);
      const next = async (): Promise<void> => {
        const step = await iterator.next();
        if (!step.done && step.value === null) throw coded("ERR_STREAM_NULL_VALUES", "May not write null values to stream", TypeError);
        stream.push(step.done ? null : await step.value);
      };
      const stream: Readable = new Class({
        objectMode: true,
        highWaterMark: 1,
        ...options,
        read: () => void next().catch((error: unknown) => stream.destroy(error)),
        destroy: (error, done) => void Promise.resolve(iterator.return?.()).then(() => done(error), done),
      });
      return stream;
    }

    _read(_size: number): void {
      throw coded("ERR_METHOD_NOT_IMPLEMENTED", "The _read() method is not implemented");
    }

    push(chunk: unknown, encoding?: string): boolean {
      return add(this, chunk, encoding, false);
    }

    unshift(chunk: unknown, encoding?: string): boolean {
      return add(this, chunk, encoding, true);
    }

    read(size?: number): unknown {
      const state = this._readableState;
      const wanted = state.objectMode ? Math.min(size ?? 1, 1) : (size ?? (state.flowing ? ((state.buffer[0] as Chunk | undefined)?.length ?? 0) : state.length));
      const isLow = state.length === 0 || state.length - wanted < state.highWaterMark;
      if (isLow && !state.ended && !state.reading && !state.destroyed && !state.errored && state.constructed) {
        state.reading = state.sync = true;
        try {
          this._read(state.highWaterMark);
        } catch (error) {
          fail(this, error);
        }
        state.sync = false;
      }
      const hasEnough = size !== 0 && state.length > 0 && (state.objectMode || state.ended || state.length >= (size ?? 0));
      const chunk = hasEnough && !state.destroyed ? take(state, size) : null;
      if (size !== 0 || state.length === 0) state.needReadable ||= !state.ended && (chunk === null || state.length <= state.highWaterMark);
      if (state.ended && state.length === 0) end(this);
      if (chunk !== null) {
        state.dataEmitted = true;
        this.emit("data", chunk);
      }
      return chunk;
    }

    setEncoding(encoding: string): this {
      const state = this._readableState;
      const decoder = (state.decoder = new StringDecoder(encoding));
      const text = state.buffer.map((chunk) => decoder.write(chunk)).join("");
      Object.assign(state, { encoding: decoder.encoding, buffer: text ? [text] : [], length: state.objectMode ? Number(!!text) : text.length });
      return this;
    }

    override on(name: string | symbol, listener: Listener): this {
      super.on(name, listener);
      const state = this._readableState;
      if (name === "data" && state.flowing !== false) this.resume();
      if (name === "readable") {
        Object.assign(state, { flowing: false, needReadable: true });
        schedule(this);
      }
      return this;
    }

    override removeListener(name: string | symbol, listener: Listener): this {
      super.removeListener(name, listener);
      if (name === "readable" && this.listenerCount("readable") === 0) {
        this._readableState.flowing = null;
        if (this.listenerCount("data") > 0) this.resume();
      }
      return this;
    }

    resume(): this {
      const state = this._readableState;
      if (state.flowing) return this;
      state.flowing = this.listenerCount("readable") === 0;
      queueMicrotask(() => this.emit("resume"));
      schedule(this);
      return this;
    }

    pause(): this {
      const was = this._readableState.flowing;
      this._readableState.flowing = false;
      if (was !== false) this.emit("pause");
      return this;
    }

    isPaused(): boolean {
      return this._readableState.flowing === false;
    }

    override pipe<T extends Sink>(target: T, options?: { end?: boolean }): T {
      const state = this._readableState;
      const unpipe = (): void => void this.unpipe(target);
      const unblock = (): void => void (state.blocked.delete(target) && state.blocked.size === 0 && this.listenerCount("data") > 0 && this.resume());
      const onData = (chunk: unknown): void => void (target.write(chunk) === false && state.pipes.has(target) && (state.blocked.add(target), this.pause()));
      const isProcess = "fd" in target && (target.fd === 1 || target.fd === 2);
      const onEnd = options?.end === false || isProcess ? unpipe : (): void => void target.end();
      const onError = (error: unknown): void => {
        unpipe();
        if (target.listenerCount("error") === 0) target.emit("error", error);
      };
      const listeners = Object.entries<Listener>({ drain: unblock, close: unpipe, finish: unpipe, error: onError });
      for (const [name, listener] of listeners) target[name === "error" && "prependListener" in target ? "prependListener" : "on"](name, listener);
      state.pipes.set(target, () => {
        for (const [name, listener] of listeners) target.removeListener(name, listener);
        this.removeListener("data", onData).removeListener("end", onEnd);
        unblock();
      });
      if (state.endEmitted) queueMicrotask(onEnd);
      this.once("end", onEnd).on("data", onData);
      target.emit("pipe", this);
      this.resume();
      return target;
    }

    unpipe(only?: Sink): this {
      const { pipes } = this._readableState;
      for (const [target, undo] of pipes) {
        if (only && target !== only) continue;
        pipes.delete(target);
        undo();
        if (pipes.size === 0) this.pause();
        target.emit("unpipe", this, { hasUnpiped: false });
      }
      return this;
    }

    /** Reads from a stream of the oldest kind. */
    wrap(source: Stream & { pause?(): void; resume?(): void }): this {
      source.on("data", (chunk: unknown) => this.push(chunk) || source.pause?.());
      source.on("end", () => this.push(null)).on("error", (error: unknown) => fail(this, error));
      this._read = () => source.resume?.();
      return this;
    }

    iterator({ destroyOnReturn = true } = {}): AsyncIterableIterator<unknown> {
      let waiting = Promise.withResolvers<void>();
      let outcome: { error: unknown } | undefined;
      const wake = (): void => waiting.resolve();
      this.on("readable", wake);
      const stop = finished(this, { writable: false }, ((error) => ((outcome = { error }), wake())) as Callback);
      const iterator: AsyncIterableIterator<unknown> = {
        next: async () => {
          for (;;) {
            const value = this.read();
            if (value !== null) return { value, done: false };
            if (outcome?.error) throw outcome.error;
            if (outcome) return { value: undefined, done: true };
            await waiting.promise;
            waiting = Promise.withResolvers();
          }
        },
        return: async (value?: unknown) => {
          if (destroyOnReturn) this.destroy();
          else stop();
          this.removeListener("readable", wake);
          return { value, done: true };
        },
        [Symbol.asyncIterator]: () => iterator,
      };
      return iterator;
    }

    [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
      return this.iterator();
    }

    async toArray(): Promise<unknown[]> {
      const items: unknown[] = [];
      for await (const item of this) items.push(item);
      return items;
    }

    async forEach(visit: (item: unknown) => unknown): Promise<void> {
      for await (const item of this) await visit(item);
    }

    flatMap(change: (item: unknown) => unknown): Readable {
      async function* items(source: Readable): AsyncGenerator<unknown> {
        for await (const item of source) yield* (await change(item)) as Iterable<unknown>;
      }
      return Class.from(items(this));
    }

    map(change: (item: unknown) => unknown): Readable {
      return this.flatMap(async (item) => [await change(item)]);
    }

    filter(test: (item: unknown) => unknown): Readable {
      return this.flatMap(async (item) => ((await test(item)) ? [item] : []));
    }

    get readable(): boolean {
      const state = this._readableState as (ReadableState & { readable?: boolean }) | undefined;
      return !!state && state.readable !== false && !state.destroyed && !state.errorEmitted && !state.endEmitted;
    }

    set readable(readable: boolean) {
      Object.assign(this._readableState ?? {}, { readable });
    }
  },
  (self, options) => {
    initReadable(self, options ?? {});
    setUp(self, options ?? {});
  },
);

export function initReadable(stream: Readable, options: Options): void {
  stream._readableState = new ReadableState(options);
  if (options.encoding) Class.prototype.setEncoding.call(stream, options.encoding);
  if (options.construct ?? (stream as Stream)._construct) queueMicrotask(() => stream.once(CONSTRUCTED, () => schedule(stream)));
}

Object.defineProperties(Class.prototype, shared);
Object.assign(Class.prototype, { addListener: Class.prototype.on, off: Class.prototype.removeListener });
const views = { Ended: "endEmitted", Flowing: "flowing", Length: "length", ObjectMode: "objectMode", HighWaterMark: "highWaterMark", Encoding: "encoding", DidRead: "dataEmitted" } as const;
for (const [name, field] of Object.entries(views)) {
  Object.defineProperty(Class.prototype, `readable${name}`, {
    get(this: Partial<Readable>) {
      return this._readableState?.[field];
    },
    configurable: true,
  });
}

export const Readable = Class;
export type Readable = InstanceType<typeof Class>;
