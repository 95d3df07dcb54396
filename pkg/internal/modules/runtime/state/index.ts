// kastro/state as the build sees it. Package library has what the browser runs.

import { type Props, seams, standsFor } from "kastro:core";
import { Bindings, bindings } from "./bindings";
import { renderList } from "./list";
import { newComputed, newSignal } from "./signals";

seams.newBinder = (): Bindings => new Bindings();

/** `isPending` is the compiler's: a step of its own gives the value; see compile.splitSignal. */
export function signal(value?: unknown, isPending?: unknown): unknown {
  const made = newSignal(value, isPending === true && value === undefined);
  bindings().noteState(made);
  return made;
}

export function computed(fn: unknown): unknown {
  bindings();
  return newComputed(fn);
}

export function effect(fn: unknown): () => void {
  return bindings().addEffect(fn);
}

export function batch<T>(fn: () => T): T {
  return fn();
}

export function For(props: Props): unknown {
  return renderList(bindings(), props);
}

for (const [name, fn] of Object.entries({ signal, computed, effect, batch, For })) standsFor(fn, name);
