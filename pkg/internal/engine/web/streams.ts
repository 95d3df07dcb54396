// ReadableStream, WritableStream and TransformStream. A stream of bytes is an ordinary one: there is no BYOB reader.

import { AbortController, type AbortSignal } from "./events";

interface Strategy {
  highWaterMark?: number;
  size?(chunk: never): number;
}

type Deferred<T = void> = PromiseWithResolvers<T>;

/** Returns a promise whose rejection nobody has to handle. */
function quiet<T = void>(): Deferred<T> {
  const deferred = Promise.withResolvers<T>();
  deferred.promise.catch(() => {});
  return deferred;
}

const attempt = async (run: () => unknown): Promise<void> => void (await run());
const released = (): Error => new TypeError("the lock on the stream has been released");

export class CountQueuingStrategy {
  readonly highWaterMark: number;

  constructor(init: { highWaterMark: number }) {
    this.highWaterMark = init.highWaterMark;
  }

  size(_chunk: { byteLength: number }): number {
    return 1;
  }
}

export class ByteLengthQueuingStrategy extends CountQueuingStrategy {
  override size(chunk: { byteLength: number }): number {
    return chunk.byteLength;
  }
}

// Reading

interface Source {
  type?: string;
  start?(controller: ReadableStreamDefaultController): unknown;
  pull?(controller: ReadableStreamDefaultController): unknown;
  cancel?(reason: unknown): unknown;
}

/** The state of a ReadableStream, which its controller and its reader share. */
class Outlet {
  state: "readable" | "closed" | "errored" = "readable";
  isLocked = false;
  isClosing = false;
  closed = quiet();
  reads: Deferred<IteratorResult<unknown, undefined>>[] = [];
  room: number;
  #error: unknown;
  #queue: [chunk: unknown, size: number][] = [];
  #isPulling = true; // until it has started
  #pullsAgain = false;
  #controller = new ReadableStreamDefaultController(this);
  #source: Source;
  #size: (chunk: never) => number;

  constructor(source: Source, { highWaterMark = source.type === "bytes" ? 0 : 1, size = () => 1 }: Strategy) {
    this.#source = source;
    this.#size = size;
    this.room = highWaterMark;
    this.#pullsAgain = true;
    this.#after(source.start?.(this.#controller));
  }

  #after(work: unknown): void {
    Promise.resolve(work).then(
      () => {
        this.#isPulling = false;
        if (this.#pullsAgain) this.#pull();
      },
      (error: unknown) => this.fail(error),
    );
  }

  #pull(): void {
    this.#pullsAgain = this.#isPulling;
    if (this.#isPulling || this.state !== "readable" || this.isClosing || (this.reads.length === 0 && this.room <= 0)) return;
    this.#isPulling = true;
    this.#after(attempt(() => this.#source.pull?.(this.#controller)));
  }

  enqueue(chunk: unknown): void {
    const read = this.reads.shift();
    if (read) read.resolve({ value: chunk, done: false });
    else {
      const size = this.#size(chunk as never);
      this.#queue.push([chunk, size]);
      this.room -= size;
    }
    this.#pull();
  }

  close(): void {
    this.isClosing = true;
    if (this.#queue.length > 0 || this.state !== "readable") return;
    this.state = "closed";
    for (const read of this.reads.splice(0)) read.resolve({ value: undefined, done: true });
    this.closed.resolve();
  }

  fail(error: unknown): void {
    if (this.state !== "readable") return;
    [this.state, this.#error, this.#queue] = ["errored", error, []];
    for (const read of [...this.reads.splice(0), this.closed]) read.reject(error);
  }

  async read(): Promise<IteratorResult<unknown, undefined>> {
    if (this.state === "errored") throw this.#error;
    if (this.state === "closed") return { value: undefined, done: true };
    const next = this.#queue.shift();
    const read = Promise.withResolvers<IteratorResult<unknown, undefined>>();
    if (next) {
      this.room += next[1];
      read.resolve({ value: next[0], done: false });
    } else this.reads.push(read);
    if (this.isClosing) this.close();
    else this.#pull();
    return read.promise;
  }

  async cancel(reason: unknown): Promise<void> {
    if (this.state === "errored") throw this.#error;
    if (this.state === "closed") return;
    this.#queue = [];
    this.close();
    await this.#source.cancel?.(reason);
  }
}

export class ReadableStreamDefaultController {
  #outlet: Outlet;

  constructor(outlet: Outlet) {
    this.#outlet = outlet;
  }

  #open(): Outlet {
    if (this.#outlet.isClosing || this.#outlet.state !== "readable") throw new TypeError("the stream is already closed");
    return this.#outlet;
  }

  get desiredSize(): number | null {
    return { readable: this.#outlet.room, closed: 0, errored: null }[this.#outlet.state];
  }

  enqueue(chunk?: unknown): void {
    this.#open().enqueue(chunk);
  }

  close(): void {
    this.#open().close();
  }

  error(error?: unknown): void {
    this.#outlet.fail(error);
  }
}

let outletOf: (stream: ReadableStream) => Outlet;

function lock<T extends { isLocked: boolean }>(state: T): T {
  if (state.isLocked) throw new TypeError("the stream is locked");
  state.isLocked = true;
  return state;
}

export class ReadableStreamDefaultReader {
  #outlet: Outlet | undefined;
  readonly closed: Promise<void>;

  constructor(stream: ReadableStream) {
    this.#outlet = lock(outletOf(stream));
    this.closed = this.#outlet.closed.promise;
  }

  read(): Promise<IteratorResult<unknown, undefined>> {
    return this.#outlet?.read() ?? Promise.reject(released());
  }

  cancel(reason?: unknown): Promise<void> {
    return this.#outlet?.cancel(reason) ?? Promise.reject(released());
  }

  releaseLock(): void {
    if (!this.#outlet) return;
    for (const read of this.#outlet.reads.splice(0)) read.reject(released());
    this.#outlet.isLocked = false;
    this.#outlet = undefined;
  }
}

interface PipeOptions {
  preventClose?: boolean;
  preventAbort?: boolean;
  preventCancel?: boolean;
  signal?: AbortSignal;
}

export class ReadableStream {
  #outlet: Outlet;

  constructor(source?: Source | null, strategy?: Strategy | null) {
    this.#outlet = new Outlet(source ?? {}, strategy ?? {});
  }

  static {
    outletOf = (stream) => stream.#outlet;
  }

  static from(items: AsyncIterable<unknown> | Iterable<unknown>): ReadableStream {
    const iterator = Symbol.asyncIterator in Object(items) ? (items as AsyncIterable<unknown>)[Symbol.asyncIterator]() : (items as Iterable<unknown>)[Symbol.iterator]();
    async function pull(controller: ReadableStreamDefaultController): Promise<void> {
      const step = await iterator.next();
      if (step.done) controller.close();
      else controller.enqueue(await step.value);
    }
    return new ReadableStream({ pull, cancel: (reason) => iterator.return?.(reason) }, { highWaterMark: 0 });
  }

  get locked(): boolean {
    return this.#outlet.isLocked;
  }

  async cancel(reason?: unknown): Promise<void> {
    if (this.locked) throw new TypeError("the stream is locked");
    return this.#outlet.cancel(reason);
  }

  getReader(options?: { mode?: string }): ReadableStreamDefaultReader {
    if (options?.mode) throw new TypeError("a BYOB reader is not available at build time; call getReader() with no mode");
    return new ReadableStreamDefaultReader(this);
  }

  values({ preventCancel = false } = {}): AsyncIterableIterator<unknown> {
    const reader = this.getReader();
    let isDone = false;
    const finish = (): void => {
      isDone = true;
      reader.releaseLock();
    };
    return {
      async next() {
        if (isDone) return { value: undefined, done: true };
        const step = await reader.read().catch((error: unknown) => (finish(), Promise.reject(error)));
        if (step.done) finish();
        return step;
      },
      async return(value?: unknown) {
        const cancelled = isDone || preventCancel ? undefined : reader.cancel(value);
        finish();
        await cancelled;
        return { value, done: true };
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    return this.values();
  }

  pipeThrough({ readable, writable }: { readable: ReadableStream; writable: WritableStream }, options?: PipeOptions): ReadableStream {
    if (this.locked || writable.locked) throw new TypeError("the stream is locked");
    this.pipeTo(writable, options).catch(() => {}); // whoever reads learns of it
    return readable;
  }

  async pipeTo(target: WritableStream, { preventClose, preventAbort, preventCancel, signal }: PipeOptions = {}): Promise<void> {
    if (target.locked) throw new TypeError("the stream is locked");
    const [reader, writer] = [this.getReader(), target.getWriter()];
    const stopped = quiet<never>();
    writer.closed.catch(stopped.reject);
    signal?.addEventListener("abort", () => stopped.reject(signal.reason), { once: true });
    try {
      signal?.throwIfAborted();
      for (;;) {
        const step = await Promise.race([reader.read(), stopped.promise]);
        if (step.done) break;
        await Promise.race([writer.write(step.value), stopped.promise]);
      }
      if (!preventClose) await writer.close();
    } catch (error) {
      await Promise.allSettled([preventAbort || writer.abort(error), preventCancel || reader.cancel(error)]);
      throw error;
    } finally {
      reader.releaseLock();
      writer.releaseLock();
    }
  }

  tee(): [ReadableStream, ReadableStream] {
    const reader = this.getReader();
    const open = new Set<Outlet>();
    let reading: Promise<void> | undefined;
    const pass = (step: IteratorResult<unknown>): void => {
      reading = undefined;
      for (const outlet of open) {
        if (step.done) outlet.close();
        else outlet.enqueue(step.value);
      }
    };
    const branch = (): ReadableStream => {
      const stream = new ReadableStream({
        pull: () => (reading ??= reader.read().then(pass, (error: unknown) => open.forEach((outlet) => outlet.fail(error)))),
        cancel: (reason) => open.delete(stream.#outlet) && open.size === 0 && reader.cancel(reason),
      });
      open.add(stream.#outlet);
      return stream;
    };
    return [branch(), branch()];
  }

  get [Symbol.toStringTag](): string {
    return "ReadableStream";
  }
}

// Writing

interface Sink {
  start?(controller: WritableStreamDefaultController): unknown;
  write?(chunk: unknown, controller: WritableStreamDefaultController): unknown;
  close?(): unknown;
  abort?(reason: unknown): unknown;
}

/** The state of a WritableStream. */
class Inlet {
  state: "writable" | "closing" | "closed" | "errored" = "writable";
  isLocked = false;
  closed = quiet();
  ready = quiet();
  room: number;
  aborter = new AbortController();
  #error: unknown;
  /** Settles when the sink has done all that it has been given. */
  #last: Promise<unknown>;
  #controller = new WritableStreamDefaultController(this);
  #sink: Sink;
  #size: (chunk: never) => number;

  constructor(sink: Sink, { highWaterMark = 1, size = () => 1 }: Strategy) {
    this.#sink = sink;
    this.#size = size;
    this.room = highWaterMark;
    if (this.room > 0) this.ready.resolve();
    this.#last = Promise.resolve(sink.start?.(this.#controller)).catch((error: unknown) => this.fail(error));
  }

  fail(error: unknown): void {
    if (this.state === "closed" || this.state === "errored") return;
    [this.state, this.#error] = ["errored", error];
    this.ready.reject(error);
    (this.ready = quiet()).reject(error);
    this.closed.reject(error);
  }

  #inTurn(work: () => unknown): Promise<void> {
    if (this.state !== "writable") return Promise.reject(this.state === "errored" ? this.#error : new TypeError("the stream is already closed"));
    const done = this.#last.then(async () => {
      if (this.state === "errored") throw this.#error;
      await work();
    });
    this.#last = done.catch((error: unknown) => this.fail(error));
    return done;
  }

  write(chunk: unknown): Promise<void> {
    const size = this.state === "writable" ? this.#size(chunk as never) : 0;
    if (this.room > 0 && this.room <= size) this.ready = quiet();
    this.room -= size;
    return this.#inTurn(async () => {
      await this.#sink.write?.(chunk, this.#controller);
      if ((this.room += size) > 0) this.ready.resolve();
    });
  }

  close(): Promise<void> {
    const done = this.#inTurn(async () => {
      await this.#sink.close?.();
      if (this.state === "closing") this.state = "closed";
      this.closed.resolve();
    });
    if (this.state === "writable") this.state = "closing";
    this.ready.resolve();
    return done;
  }

  async abort(reason: unknown): Promise<void> {
    if (this.state === "closed" || this.state === "errored") return;
    this.aborter.abort(reason);
    this.fail(reason);
    await this.#sink.abort?.(reason);
  }
}

export class WritableStreamDefaultController {
  #inlet: Inlet;

  constructor(inlet: Inlet) {
    this.#inlet = inlet;
  }

  get signal(): AbortSignal {
    return this.#inlet.aborter.signal;
  }

  error(error?: unknown): void {
    this.#inlet.fail(error);
  }
}

let inletOf: (stream: WritableStream) => Inlet;

export class WritableStreamDefaultWriter {
  #inlet: Inlet | undefined;
  readonly closed: Promise<void>;

  constructor(stream: WritableStream) {
    this.#inlet = lock(inletOf(stream));
    this.closed = this.#inlet.closed.promise;
  }

  get desiredSize(): number | null {
    if (!this.#inlet) throw released();
    return { writable: this.#inlet.room, closing: this.#inlet.room, closed: 0, errored: null }[this.#inlet.state];
  }

  get ready(): Promise<void> {
    return this.#inlet?.ready.promise ?? Promise.reject(released());
  }

  write(chunk?: unknown): Promise<void> {
    return this.#inlet?.write(chunk) ?? Promise.reject(released());
  }

  close(): Promise<void> {
    return this.#inlet?.close() ?? Promise.reject(released());
  }

  abort(reason?: unknown): Promise<void> {
    return this.#inlet?.abort(reason) ?? Promise.reject(released());
  }

  releaseLock(): void {
    if (this.#inlet) this.#inlet.isLocked = false;
    this.#inlet = undefined;
  }
}

export class WritableStream {
  #inlet: Inlet;

  constructor(sink?: Sink | null, strategy?: Strategy | null) {
    this.#inlet = new Inlet(sink ?? {}, strategy ?? {});
  }

  static {
    inletOf = (stream) => stream.#inlet;
  }

  get locked(): boolean {
    return this.#inlet.isLocked;
  }

  getWriter(): WritableStreamDefaultWriter {
    return new WritableStreamDefaultWriter(this);
  }

  close(): Promise<void> {
    return this.locked ? Promise.reject(new TypeError("the stream is locked")) : this.#inlet.close();
  }

  abort(reason?: unknown): Promise<void> {
    return this.locked ? Promise.reject(new TypeError("the stream is locked")) : this.#inlet.abort(reason);
  }

  get [Symbol.toStringTag](): string {
    return "WritableStream";
  }
}

// Both

interface Transformer {
  start?(controller: TransformStreamDefaultController): unknown;
  transform?(chunk: never, controller: TransformStreamDefaultController): unknown;
  flush?(controller: TransformStreamDefaultController): unknown;
  cancel?(reason: unknown): unknown;
}

export class TransformStreamDefaultController {
  #output: ReadableStreamDefaultController;
  #stop: (error: unknown) => void;

  constructor(output: ReadableStreamDefaultController, stop: (error: unknown) => void) {
    this.#output = output;
    this.#stop = stop;
  }

  get desiredSize(): number | null {
    return this.#output.desiredSize;
  }

  enqueue(chunk?: unknown): void {
    this.#output.enqueue(chunk);
  }

  error(error?: unknown): void {
    this.#output.error(error);
    this.#stop(error);
  }

  terminate(): void {
    this.#output.close();
    this.#stop(new TypeError("the stream has been terminated"));
  }
}

export class TransformStream {
  readonly readable: ReadableStream;
  readonly writable: WritableStream;

  constructor(given?: Transformer | null, writing?: Strategy | null, reading?: Strategy | null) {
    const transformer = given ?? {};
    let wanted = quiet();
    let controller!: TransformStreamDefaultController;
    const stop = (error: unknown): void => (inletOf(this.writable).fail(error), wanted.reject(error));
    const failing = (work: () => unknown): Promise<void> => attempt(work).catch((error: unknown) => (controller.error(error), Promise.reject(error)));
    this.readable = new ReadableStream(
      {
        start: (output) => void (controller = new TransformStreamDefaultController(output, stop)),
        pull: () => wanted.resolve(),
        cancel: (reason) => (stop(reason), transformer.cancel?.(reason)),
      },
      { highWaterMark: reading?.highWaterMark ?? 0, size: reading?.size },
    );
    const outlet = outletOf(this.readable);
    const started = Promise.withResolvers<unknown>();
    this.writable = new WritableStream(
      {
        start: () => started.promise,
        async write(chunk) {
          if (outlet.reads.length === 0 && outlet.room <= 0) await (wanted = quiet()).promise;
          await failing(() => (transformer.transform ? transformer.transform(chunk as never, controller) : controller.enqueue(chunk)));
        },
        close: () => failing(() => transformer.flush?.(controller)).then(() => outlet.close()),
        abort: (reason) => (outlet.fail(reason), transformer.cancel?.(reason)),
      },
      writing,
    );
    started.resolve(Promise.resolve(transformer.start?.(controller)).catch((error: unknown) => controller.error(error)));
  }

  get [Symbol.toStringTag](): string {
    return "TransformStream";
  }
}
