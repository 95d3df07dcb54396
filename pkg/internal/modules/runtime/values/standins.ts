// Stand-ins for what exists only in the browser: elements and the instances of
// components. They can be passed around freely, and stop any step that uses them.

import { Fault, isObject, onNewPass } from "../page";
import { touch } from "./step";

export type StandIn =
  | { kind: "element"; tag: string; id: string; stack: string | undefined }
  | { kind: "instance"; claimed: boolean; value: object | undefined }
  | { kind: "global"; name: string };

export const standIns = new WeakMap<object, StandIn>();

/** Kastro's functions, to the name of the function that does their work in the browser. */
export const twins = new WeakMap<object, { name: string; browserOnly: boolean }>();

const elements = new Map<string, Map<string, object>>();
onNewPass(() => elements.clear());

/** Returns an object on which everything throws, but for the `known` properties. */
export function inert(stop: () => never, known: Record<string, unknown> = {}): object {
  return new Proxy(known, {
    // `await` and `return` ask every value for its `then`.
    get: (_, key) => (key === "then" || Object.hasOwn(known, key) ? known[key as string] : stop()),
    set: stop,
    has: stop,
    ownKeys: stop,
    deleteProperty: stop,
    defineProperty: stop,
  });
}

export function element(tag: string, id: unknown): object {
  const name = Array.isArray(id) ? id.filter((part) => part || part === 0).join(".") : id;
  if ((typeof name !== "string" && typeof name !== "number") || name === "") {
    throw new Fault(
      `dom.${tag || "byId"} needs an id, but got ${name === "" ? "an empty one" : typeof name}`,
      "Pass a string or a name from a stylesheet, such as Css.Root. If it is a prop, check that the parent passes it.",
    );
  }
  const key = String(name);
  const byTag = elements.get(key) ?? new Map<string, object>();
  let standIn = byTag.get(tag);
  if (!standIn) {
    standIn = inert(() => touch(`the element "${key}"`), { id: key });
    standIns.set(standIn, { kind: "element", tag, id: key, stack: __engine.stack() });
    elements.set(key, byTag.set(tag, standIn));
  }
  return standIn;
}

function newInstance(claimed: boolean): object {
  const standIn = inert(() => touch("another component's instance", true));
  standIns.set(standIn, { kind: "instance", claimed, value: undefined });
  return standIn;
}

/** Returns the stand-in for an `instance` prop: the one reserved at its target, or a new one. */
export function instance(current?: unknown): object {
  const reserved = standIns.get(current as object);
  if (reserved?.kind !== "instance" || reserved.claimed) return newInstance(true);
  reserved.claimed = true;
  return current as object;
}

export function instanceAt(holder: Record<string, unknown>, key: string): object {
  return (holder[key] = instance(holder[key]));
}

export function reserve(root?: unknown, ...path: string[]): object {
  const standIn = newInstance(false);
  const key = path.pop();
  const holder = path.reduce((value, name) => (isObject(value) && !standIns.has(value) ? Reflect.get(value, name) : undefined), root);
  if (key !== undefined && isObject(holder) && !standIns.has(holder) && !Object.hasOwn(holder, key)) Reflect.set(holder, key, standIn);
  return standIn;
}

/** Returns a class to extend in place of one of the browser's. */
export function parent(name: string): object {
  const standIn = function (): never {
    return touch(`\`${name}\``);
  };
  standIns.set(standIn, { kind: "global", name });
  standIns.set(standIn.prototype as object, { kind: "global", name: `${name}.prototype` });
  return standIn;
}
