// node:stream/promises.

import type { AbortSignal } from "../../web/events";
import { type FinishOptions, type Stream, addAbortSignal, finished } from "../internal/stream/base";
import type { Callback } from "../internal/support";
import stream from "../stream";

const outcome = (start: (done: Callback) => void): Promise<unknown> => new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value))));

function pipeline(...stages: unknown[]): Promise<unknown> {
  const hasOptions = Object.getPrototypeOf(stages.at(-1)) === Object.prototype;
  const { signal } = (hasOptions ? stages.pop() : {}) as { signal?: AbortSignal };
  return outcome((done) => {
    const last = stream.pipeline(...stages, done);
    if (signal) addAbortSignal(signal, last as Stream);
  });
}

export default { pipeline, finished: (source: Stream, options?: FinishOptions) => outcome((done) => finished(source, options, done)) };
