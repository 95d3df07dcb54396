// Looks at variables and properties without running any of the site's code.

import { isObject, onNewPass } from "../page";
import { type Slot, attempt, classes, prototypes } from "./closures";
import { exported } from "./instances";
import { browserViews, isRecord } from "./kinds";
import { isOpaque } from "./natures";
import { standIns } from "./standins";
import { Cell } from "./step";

/** Properties that have a cell. Unless private, each has an accessor in its place. */
let watched: WeakMap<object, Map<string, Slot>> | undefined;
onNewPass(() => (watched = undefined));

/** Reports whether reading some of an object's properties would count as the site's doing. */
export const hasCells = (object: object): boolean => !!watched?.has(object);

export const hasAnyCells = (): boolean => watched !== undefined;

export function isPrivate(key: string): boolean {
  return key.startsWith("\0");
}

/** Returns the private fields that an object has. */
export function privateFields(object: object, past = object): Map<string, unknown> {
  const found = new Map<string, unknown>();
  for (let link: object | null = object; link && !standIns.has(link); link = Object.getPrototypeOf(link) as object | null) {
    const fields = classes.get(prototypes.get(link) ?? link)?.fields ?? {};
    for (const [key, read] of Object.entries(fields)) attempt(() => found.set(key, read(past)));
  }
  return found;
}

/** Returns a property of an object. `past` is a copy of the object as it was at some time. */
export function own(object: object, key: string, past = object): Slot | undefined {
  const slot = watched?.get(object)?.get(key);
  if (isPrivate(key)) {
    const fields = privateFields(object, past);
    return fields.has(key) ? { value: fields.get(key), cell: slot?.cell } : undefined;
  }
  // What an entry works out on demand ships as a value, since the browser has no Go to ask.
  if (isRecord(object) && Object.getOwnPropertyDescriptor(Object.getPrototypeOf(object), key)?.get) return { value: Reflect.get(object, key) };
  const view = browserViews.get(object)?.();
  if (view && key in view) return { value: view[key] };
  const binding = past === object ? (slot ?? exported(object, key)) : undefined;
  if (binding) return binding;
  const found = described(past, key);
  // The copy may have the accessor that slotCell made, or the value from before that.
  return slot && found ? (found.get ? slot : { ...found, cell: slot.cell }) : found;
}

export function described(object: object, key: PropertyKey): Slot | undefined {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor && { value: descriptor.value, get: descriptor.get, set: descriptor.set, hidden: !descriptor.enumerable, readOnly: descriptor.writable === false };
}

export function inherited(object: object, key: string): Slot | undefined {
  for (let link: object | null = object; link; link = Object.getPrototypeOf(link) as object | null) {
    const slot = own(link, key);
    if (slot) return slot;
  }
  return undefined;
}

/** Gives a property a cell, if it can have one. */
export function slotCell(holder: unknown, key: string): Cell | undefined {
  if (!isObject(holder) || isOpaque(holder) || holder === globalThis) return undefined;
  const before = own(holder, key);
  if (before?.cell || before?.get || before?.set || before?.readOnly) return before.cell;
  // A new item would make the list longer.
  if (!before && Array.isArray(holder)) return undefined;
  const cell = new Cell();
  const slot: Slot = { value: before?.value, cell, absent: !before };
  const defined =
    isPrivate(key) ||
    Reflect.defineProperty(holder, key, {
      enumerable: !!before && !before.hidden,
      configurable: true,
      get: () => (cell.read(), slot.value),
      set: (value: unknown) => {
        cell.write();
        slot.value = value;
      },
    });
  if (!defined) return undefined;
  (watched ??= new WeakMap()).set(holder, (watched.get(holder) ?? new Map<string, Slot>()).set(key, slot));
  return cell;
}

/** Does for a private field what the accessor does for any other. */
export function guard(holder: object, key: string): void {
  watched?.get(holder)?.get(key)?.cell?.read();
}
