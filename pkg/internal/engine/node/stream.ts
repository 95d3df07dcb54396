// node:stream.

import { queueMicrotask } from "../web/host";
import { type Sink, Stream, addAbortSignal, defaultMark, finished } from "./internal/stream/base";
import { Duplex, PassThrough, Transform } from "./internal/stream/duplex";
import { Readable } from "./internal/stream/readable";
import { Writable } from "./internal/stream/writable";
import { type Callback, checkFunction, lacking, load, withLazy } from "./internal/support";

type Web = typeof import("./stream/web").default;
const web = (): Web => load<{ default: Web }>("stream/web");

const isStream = (value: unknown): value is Stream => typeof (value as Partial<Stream> | undefined)?.on === "function";

function fromWebWritable(target: InstanceType<Web["WritableStream"]>, options?: object): Writable {
  const writer = target.getWriter();
  const after = (work: Promise<unknown>, done: Callback): void => void work.then(() => done(), done);
  return new Writable({ ...options, write: (chunk, _encoding, done) => after(writer.write(chunk), done), final: (done) => after(writer.close(), done) });
}

function toWebWritable(target: Writable): InstanceType<Web["WritableStream"]> {
  const call = (start: (done: Callback) => void) => new Promise<void>((resolve, reject) => start((error) => (error ? reject(error) : resolve())));
  target.on("error", () => {}); // the write that failed reports it
  return new (web().WritableStream)({
    write: (chunk) => call((done) => target.write(chunk, done)),
    close: () => call((done) => target.end(done)),
    abort: (reason) => void target.destroy(reason),
  });
}

/** Joins streams, iterables and functions of an async iterable. If one fails, all are destroyed. */
function pipeline(...args: unknown[]): unknown {
  const callback = args.pop();
  checkFunction("callback", callback);
  const stages = args.length === 1 && Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
  const streams: Stream[] = [];
  let isDone = false;
  const finish: Callback = (error, value) => {
    if (isDone) return;
    isDone = true;
    if (error) for (const stream of streams) stream.destroy?.(error);
    queueMicrotask(() => callback(error, value));
  };
  const watch = (stream: Stream, isLast: boolean): Stream => {
    streams.push(stream);
    finished(stream, isLast ? { readable: false } : { writable: false }, (error) => (error || isLast) && finish(error));
    return stream;
  };
  let source: unknown;
  stages.forEach((stage, i) => {
    const isLast = i === stages.length - 1;
    if (typeof stage === "function") {
      source = (stage as (source?: unknown) => unknown)(...(i > 0 ? [source] : []));
      if (isLast) void (source instanceof Promise ? source : Readable.from(source).forEach(() => {})).then((value: unknown) => finish(undefined, value), finish);
    } else if (i === 0) source = isStream(stage) ? watch(stage, false) : stage;
    else {
      const from = isStream(source) ? source : watch(Readable.from(source), false);
      if (!isStream(stage) && !isLast) source = web().ReadableStream.from(from as Readable).pipeThrough(stage as never);
      else source = from.pipe(watch(isStream(stage) ? stage : fromWebWritable(stage as never), isLast) as unknown as Sink);
    }
  });
  return source;
}

Object.assign(Readable, {
  fromWeb: (source: unknown, options?: object) => Readable.from(source, { objectMode: false, highWaterMark: undefined, ...options }),
  toWeb: (source: Readable) => web().ReadableStream.from(source),
});
Object.assign(Writable, { fromWeb: fromWebWritable, toWeb: toWebWritable });

const promises = () => load<typeof import("./stream/promises")>("stream/promises");
for (const fn of [pipeline, finished]) Object.defineProperty(fn, Symbol.for("nodejs.util.promisify.custom"), { get: () => promises()[fn === pipeline ? "pipeline" : "finished"] });

export default withLazy(
  Object.assign(Stream, {
    Stream,
    Readable,
    Writable,
    Duplex,
    Transform,
    PassThrough,
    addAbortSignal,
    finished,
    pipeline,
    getDefaultHighWaterMark: defaultMark,
    isDisturbed: (stream: Partial<Readable>): boolean => !!stream._readableState?.dataEmitted,
    isErrored: (stream: { errored?: unknown }): boolean => !!stream.errored,
    isReadable: (stream: { readable?: boolean }): boolean => !!stream.readable,
    isWritable: (stream: { writable?: boolean }): boolean => !!stream.writable,
    ...lacking("stream", "compose duplexPair"),
  }),
  { promises: (): object => promises() },
);
