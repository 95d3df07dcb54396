// What require() gives for an ES module in a bundle.

/**
 * Returns the object that is to get the module's exports. A bundle takes a package's ES module
 * where Node would take its CommonJS, whose one export is the other's default. So the result
 * acts as that default as well.
 */
export function baseFor({ default: main }: { default?: unknown }): object {
  if (typeof main !== "function") return Object.create(typeof main === "object" && main !== null ? main : Object.prototype) as object;
  const callable = function (this: unknown, ...args: unknown[]): unknown {
    return new.target ? Reflect.construct(main, args, new.target === callable ? main : new.target) : Reflect.apply(main, this, args);
  };
  for (const key of ["name", "length"]) Reflect.deleteProperty(callable, key); // a module may export these
  callable.prototype = main.prototype as object;
  return Object.setPrototypeOf(callable, main) as object;
}
