// Deep equality, as node:assert and util.isDeepStrictEqual define it.

import { bytesOf } from "../../web/encoding";

const tagOf = (value: object): string => Object.prototype.toString.call(value);
const isObject = (value: unknown): value is Record<PropertyKey, unknown> => typeof value === "object" && value !== null;

/** Reports whether the items of two lists can be paired off. */
function matchUp<T>(left: T[], right: T[], same: (a: T, b: T) => boolean): boolean {
  return (
    left.length === right.length &&
    left.every((item) => {
      const at = right.findIndex((other) => same(item, other));
      return at >= 0 && right.splice(at, 1);
    })
  );
}

export function deepEqual(first: unknown, second: unknown, strict: boolean): boolean {
  const open: [object, object][] = [];
  const keysOf = (object: object): PropertyKey[] =>
    strict ? Reflect.ownKeys(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key)) : Object.keys(object);

  function same(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    // oxlint-disable-next-line eqeqeq -- this is what the loose form means
    if (!isObject(a) || !isObject(b)) return !strict && !isObject(a) && !isObject(b) && a == b;
    if (tagOf(a) !== tagOf(b) || (strict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))) return false;
    if (open.some(([x, y]) => x === a && y === b)) return true;
    open.push([a, b]);
    const [keys, others] = [keysOf(a), new Set(keysOf(b))];
    const result = sameContents(a, b) && keys.length === others.size && keys.every((key) => others.has(key) && same(a[key], b[key]));
    open.pop();
    return result;
  }

  /** Compares what the keys do not show. */
  function sameContents(a: object, b: object): boolean {
    if (Array.isArray(a)) return a.length === (b as unknown[]).length;
    if (a instanceof RegExp) return String(a) === String(b) && a.lastIndex === (b as RegExp).lastIndex;
    if (a instanceof Error) return ["name", "message", "cause", "errors"].every((key) => same(Reflect.get(a, key), Reflect.get(b, key)));
    if (a instanceof Map || a instanceof Set) return matchUp<unknown>([...a], [...(b as Set<unknown>)], same);
    if (a instanceof WeakMap || a instanceof WeakSet || a instanceof Promise) return false;
    if (/^\[object (Date|Number|String|Boolean|BigInt|Symbol)\]$/.test(tagOf(a))) return Object.is(a.valueOf(), b.valueOf());
    if (tagOf(a) === "[object URL]") return String(a) === String(b);
    if (!(a instanceof DataView) && ArrayBuffer.isView(a)) return true;
    const [left, right] = [bytesOf(a), bytesOf(b)];
    return !left || (left.length === right?.length && left.every((byte, i) => byte === right[i]));
  }

  return same(first, second);
}
