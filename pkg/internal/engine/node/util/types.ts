// node:util/types.

type Test = (value: unknown) => boolean;

const isInstance = (Class: abstract new (...args: never[]) => unknown): Test => (value) => value instanceof Class;
const hasTag = (...tags: string[]): Test => (value) => Object(value) === value && tags.includes(Object.prototype.toString.call(value).slice(8, -1));

/** Tests for an internal slot, by way of a method that needs it. Unlike instanceof, a prototype cannot fool that. */
function hasSlot(prototype: object, key: string): Test {
  const property = Object.getOwnPropertyDescriptor(prototype, key)!;
  const method = (property.get ?? property.value) as () => unknown;
  return (value) => {
    if (typeof value !== "object" || value === null || value === prototype) return false;
    try {
      return method.call(value), true;
    } catch {
      return false;
    }
  };
}

const boxes = {
  isNumberObject: hasSlot(Number.prototype, "valueOf"),
  isStringObject: hasSlot(String.prototype, "valueOf"),
  isBooleanObject: hasSlot(Boolean.prototype, "valueOf"),
  isBigIntObject: hasSlot(BigInt.prototype, "valueOf"),
  isSymbolObject: hasSlot(Symbol.prototype, "valueOf"),
};

const typedArrays = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64".split(" ").map((kind) => `${kind}Array`);
const never: Test = () => false;

export default {
  ...boxes,
  ...Object.fromEntries(typedArrays.map((name) => [`is${name}`, hasTag(name)])),
  isBoxedPrimitive: (value: unknown): boolean => Object.values(boxes).some((test) => test(value)),
  isTypedArray: (value: unknown): boolean => ArrayBuffer.isView(value) && !(value instanceof DataView),
  isArrayBufferView: (value: unknown): boolean => ArrayBuffer.isView(value),
  isArrayBuffer: isInstance(ArrayBuffer),
  isSharedArrayBuffer: isInstance(SharedArrayBuffer),
  isAnyArrayBuffer: hasTag("ArrayBuffer", "SharedArrayBuffer"),
  isDataView: isInstance(DataView),
  isDate: hasSlot(Date.prototype, "getTime"),
  isRegExp: hasSlot(RegExp.prototype, "source"),
  isMap: hasSlot(Map.prototype, "size"),
  isSet: hasSlot(Set.prototype, "size"),
  isWeakMap: isInstance(WeakMap),
  isWeakSet: isInstance(WeakSet),
  isPromise: isInstance(Promise),
  isNativeError: hasTag("Error"),
  isArgumentsObject: hasTag("Arguments"),
  isAsyncFunction: hasTag("AsyncFunction", "AsyncGeneratorFunction"),
  isGeneratorFunction: hasTag("GeneratorFunction", "AsyncGeneratorFunction"),
  isGeneratorObject: hasTag("Generator", "AsyncGenerator"),
  isMapIterator: hasTag("Map Iterator"),
  isSetIterator: hasTag("Set Iterator"),
  isModuleNamespaceObject: hasTag("Module"),
  isCryptoKey: hasTag("CryptoKey"),
  isKeyObject: hasTag("KeyObject"),
  isExternal: never,
  isProxy: never,
};
