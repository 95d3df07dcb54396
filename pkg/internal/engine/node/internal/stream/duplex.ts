// The streams that are both readable and writable.

import { type Callback, coded, legacy } from "../support";
import { type Options, setUp } from "./base";
import { Readable, initReadable } from "./readable";
import { Writable, type WritableState, initWritable } from "./writable";

export const Duplex = legacy(
  class Duplex extends Readable {
    declare _writableState: WritableState;
    declare allowHalfOpen: boolean;
    declare writable: boolean;
    declare write: Writable["write"];
    declare end: (...args: unknown[]) => this;
  },
  (self, given) => {
    const options: Options & { readable?: boolean; writable?: boolean } = given ?? {};
    initReadable(self, options);
    initWritable(self as unknown as Writable, options);
    self.allowHalfOpen = options.allowHalfOpen !== false;
    if (options.readable === false) Object.assign(self._readableState, { readable: false, ended: true, endEmitted: true });
    if (options.writable === false) Object.assign(self._writableState, { writable: false, ending: true, ended: true, finished: true });
    setUp(self, options);
  },
);
const { constructor: _, ...writing } = Object.getOwnPropertyDescriptors(Writable.prototype);
Object.defineProperties(Duplex.prototype, writing);

/** The callback of a write whose result has filled the buffer. */
const HELD = Symbol("held");

export const Transform = legacy(
  class Transform extends Duplex {
    declare [HELD]: Callback | undefined;
    declare _flush?: (done: Callback) => void;

    _transform(_chunk: unknown, _encoding: string, _done: Callback): void {
      throw coded("ERR_METHOD_NOT_IMPLEMENTED", "The _transform() method is not implemented");
    }

    _write(chunk: unknown, encoding: string, done: Callback): void {
      const state = this._readableState;
      const before = state.length;
      this._transform(chunk, encoding, (error, result) => {
        if (error) return done(error);
        if (result !== null && result !== undefined) this.push(result);
        if (this._writableState.ended || state.ended || state.length === before || state.length < state.highWaterMark) done();
        else this[HELD] = done;
      });
    }

    override _read(): void {
      const held = this[HELD];
      this[HELD] = undefined;
      held?.();
    }

    _final(done?: Callback): void {
      const finish: Callback = (error, result) => {
        if (error) return done ? done(error) : void this.destroy(error);
        if (result !== null && result !== undefined) this.push(result);
        this.push(null);
        done?.();
      };
      if (this._flush && !this.destroyed) this._flush(finish);
      else finish();
    }
  },
  (self, options) => {
    Reflect.apply(Duplex, self, [options]);
    self._readableState.sync = false;
    // A subclass's own _final does not take the place of flushing.
    const flush: (done?: Callback) => void = Transform.prototype._final;
    self.on("prefinish", () => self._final !== flush && flush.call(self));
  },
);
export type Transform = InstanceType<typeof Transform>;

export const PassThrough = legacy(
  class PassThrough extends Transform {
    override _transform(chunk: unknown, _encoding: string, done: Callback): void {
      done(null, chunk);
    }
  },
  (self, options) => Reflect.apply(Transform, self, [options]),
);
