// WebAssembly. Go compiles and runs the code; see webassembly.go and wasm/rewrite.go.

import { bytesOf } from "./encoding";
import { type WasmFunction, type WasmItem, type WasmOutline, startWebAssembly } from "./host";

const host = startWebAssembly();

type Callable = (...args: unknown[]) => unknown;

function errorClass(name: string): new (message?: string) => Error {
  const Class = class extends Error {};
  Object.defineProperty(Class.prototype, "name", { value: name, writable: true, configurable: true });
  return Object.defineProperty(Class, "name", { value: name });
}

const errors = { CompileError: errorClass("CompileError"), LinkError: errorClass("LinkError"), RuntimeError: errorClass("RuntimeError") };

/** Go names the class of its error in the code. Anything else was thrown by an import. */
function translated(error: unknown): unknown {
  const code = error instanceof Error && "__cause" in error && "code" in error ? String(error.code) : "";
  if (!Object.hasOwn(errors, code)) return error;
  const { message } = error as Error;
  return message === "stack overflow" ? new RangeError("the WebAssembly code recurses too deeply") : new errors[code as keyof typeof errors](message);
}

function fromGo<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw translated(error);
  }
}

const TYPES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, anyfunc: 0x70, externref: 0x6f };

/** For each of WebAssembly's functions, a way to get the reference to it. */
const references = new WeakMap<object, () => number>();

/** Instances that share a memory, a table or a global. They keep each other alive, since each may hold the others' functions. */
class Group {
  members: Core[] = [];
  /** The values that an externref has stood for, by their numbers. The first is null. */
  values: unknown[] = [null];
  numbers = new Map<unknown, number>([[null, 0]]);
  functions = new Map<number, Callable>();
  /** It counts calls, so that whoever compares the heap can see that the state outside it may have changed. */
  calls = 0;
}

/** One instance, as Go has it. */
class Core {
  outline: WasmOutline;
  group: Group;
  id = 0;
  #imports: unknown[];
  #accessors = new Map<string, Callable>();
  #knowsImports = false;
  /** Go closes the instance when this is collected, and only borrows #runImport. */
  handle: ArrayBuffer | undefined;

  constructor(outline: WasmOutline, imports: unknown[] = [], owners: (Core | undefined)[] = []) {
    this.outline = outline;
    this.#imports = imports;
    const groups = new Set(owners.flatMap((owner) => owner?.group ?? []));
    this.group = [...groups].sort((a, b) => b.values.length - a.values.length)[0] ?? new Group();
    for (const member of [this, ...[...groups].flatMap((group) => (group === this.group ? [] : group.members))]) {
      member.group = this.group;
      this.group.members.push(member);
    }
    [this.id, this.handle] = fromGo(() => host.instantiate(outline.id, this.#runImport, ...owners.map((owner) => owner?.id ?? 0)));
  }

  #runImport = (place: number, ...args: unknown[]): unknown => {
    const { params, results } = this.outline.imports[place]!;
    for (let i = 0; i < args.length; i++) if (params[i] !== TYPES.i32) args[i] = this.#toJS(params[i]!, args[i]);
    const result = Reflect.apply(this.#imports[place] as Callable, undefined, args);
    if (results.length <= 1) return results.length === 0 ? undefined : this.#fromJS(results[0]!, result);
    const list = [...(result as unknown[])];
    return Array.from(results, (type, i) => this.#fromJS(type, list[i]));
  };

  #fromJS(type: number, value: unknown): number | string {
    switch (type) {
      case TYPES.i32:
        return (value as number) | 0;
      case TYPES.i64:
        return String(BigInt.asIntN(64, value as bigint));
      case TYPES.f32:
      case TYPES.f64:
        return +(value as number);
      case TYPES.externref: {
        const { values, numbers } = this.group;
        if (!numbers.has(value)) numbers.set(value, values.push(value) - 1);
        return numbers.get(value)!;
      }
      case TYPES.anyfunc: {
        if (value === null) return 0;
        const reference = references.get(value as object)?.();
        if (!reference) throw new TypeError("the value must be null, or a function that WebAssembly exports");
        this.group.functions.set(reference, value as Callable);
        return reference;
      }
    }
    throw new TypeError("a value of this type cannot cross between WebAssembly and JavaScript");
  }

  #toJS(type: number, value: unknown): unknown {
    if (type === TYPES.i64) return BigInt(value as string);
    if (type === TYPES.externref) return this.group.values[value as number];
    if (type === TYPES.anyfunc) return value === 0 ? null : this.#functionAt(value as number);
    return type >= TYPES.f64 ? value : this.#fromJS(type, value);
  }

  #functionAt(reference: number): Callable {
    const { functions, members } = this.group;
    for (const member of members) member.#noteImports();
    let found = functions.get(reference);
    if (!found) {
      const target = host.referenced(this.id, reference, ...members.map((member) => member.outline.id));
      functions.set(reference, (found = this.#wrap(target, () => target, () => reference)));
    }
    return found;
  }

  /** Go cannot call an imported function by its reference, and need not. */
  #noteImports(): void {
    if (this.#knowsImports || !this.handle) return;
    this.#knowsImports = true;
    this.outline.imports.forEach(({ kind, index }, place) => {
      if (kind !== "function") return;
      const reference = this.#ownReference(index);
      const call: Callable = (...args) => Reflect.apply(this.#imports[place] as Callable, undefined, args);
      references.set(call, () => reference);
      this.group.functions.set(reference, call);
    });
  }

  #ownReference(slot: number): number {
    return host.call(host.find(this.id, `table${this.outline.ownTable}.get`, true).id, 1 + slot) as number;
  }

  /** Returns a function that finds its target when it is first called. */
  #wrap({ params, results }: Omit<WasmFunction, "id">, find: () => WasmFunction, reference?: () => number): Callable {
    let id = 0;
    const call: Callable = (...given) => {
      const args: unknown[] = [(id ||= find().id)];
      for (let i = 0; i < params.length; i++) args.push(params[i] === TYPES.i32 ? (given[i] as number) | 0 : this.#fromJS(params[i]!, given[i]));
      this.group.calls++;
      let result: unknown;
      try {
        result = Reflect.apply(host.call, undefined, args);
      } catch (error) {
        throw translated(error);
      }
      if (results.length <= 1) return results.length === 0 || results[0] === TYPES.i32 ? result : this.#toJS(results[0]!, result);
      return Array.from(results, (type, i) => this.#toJS(type, (result as unknown[])[i]));
    };
    if (reference) references.set(call, reference);
    return Object.defineProperties(call, { length: { value: params.length }, name: { value: "" } });
  }

  /** Returns an exported function, which is at a slot of the module's own table. */
  exported(item: WasmItem, slot: number): Callable {
    return this.#wrap(item, () => host.find(this.id, item.name, false), () => this.#ownReference(slot));
  }

  access(name: string, ...args: unknown[]): unknown {
    if (!this.#accessors.has(name)) {
      const target = host.find(this.id, name, true);
      this.#accessors.set(name, this.#wrap(target, () => target));
    }
    return this.#accessors.get(name)!(...args);
  }
}

// Memories, tables and globals

/** Where each of them lives. */
const places = new WeakMap<object, { core: Core; item: WasmItem }>();

function access(object: object, verb: string, ...args: unknown[]): unknown {
  const { core, item } = places.get(object)!;
  return core.access(`${item.kind}${item.index}.${verb}`, ...args);
}

function leb(value: number): number[] {
  if (!(value >= 0 && value < 2 ** 32)) throw new TypeError(`${value} is not a size`);
  return value < 128 ? [Math.trunc(value)] : [(value & 127) | 128, ...leb(value >>> 7)];
}

interface Limits {
  initial: number;
  maximum?: number;
}

function limits({ initial, maximum }: Limits): number[] {
  if (maximum !== undefined && maximum < initial) throw new RangeError("the maximum is less than the initial size");
  return maximum === undefined ? [0, ...leb(initial)] : [1, ...leb(initial), ...leb(maximum)];
}

/** Gives an object a module of its own, which defines one thing in a section, and exports it. */
function define(object: object, section: number, kind: number, definition: number[]): void {
  const outline = fromGo(() => host.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, section, definition.length + 1, 1, ...definition, 7, 4, 1, 0, kind, 0)));
  places.set(object, { core: new Core(outline), item: outline.exports[0]! });
}

function typeNamed(name: string): number {
  const type = name === "funcref" ? TYPES.anyfunc : TYPES[name as keyof typeof TYPES];
  if (typeof type !== "number") throw new TypeError(`"${name}" is not a WebAssembly type`);
  return type;
}

function grown(before: unknown, what: string): number {
  if (before === -1) throw new RangeError(`the ${what} cannot grow so far`);
  return before as number;
}

class Memory {
  constructor(descriptor: Limits & { shared?: boolean }) {
    if (descriptor.shared) throw new TypeError("shared memory is not available at build time, where there are no threads");
    if (descriptor.initial > 65536 || descriptor.maximum! > 65536) throw new RangeError("a memory has at most 65536 pages");
    define(this, 5, 2, limits(descriptor));
  }

  get buffer(): ArrayBuffer {
    return host.buffer(places.get(this)!.core.id);
  }

  grow(pages: number): number {
    return grown(access(this, "grow", pages), "memory");
  }
}

/** Returns the value for a slot or a global, given the arguments that may have one. */
const valueIn = (object: object, given: unknown[]): unknown => (given.length === 0 && places.get(object)!.item.type === TYPES.anyfunc ? null : given[0]);

class Table {
  constructor(descriptor: Limits & { element: string }, ...value: unknown[]) {
    const type = typeNamed(descriptor.element);
    limits(descriptor);
    define(this, 4, 1, [type, ...limits({ ...descriptor, initial: 0 })]);
    this.grow(descriptor.initial, ...value);
  }

  get length(): number {
    return access(this, "size") as number;
  }

  get(index: number): unknown {
    return access(this, "get", slotOf(this, index));
  }

  set(index: number, ...value: unknown[]): void {
    access(this, "set", slotOf(this, index), valueIn(this, value));
  }

  grow(count: number, ...value: unknown[]): number {
    return grown(this.length + count > MAX_TABLE ? -1 : access(this, "grow", valueIn(this, value), count), "table");
  }
}

/** As in V8. */
const MAX_TABLE = 10_000_000;

function slotOf(table: Table, index: number): number {
  if (!(index >= 0 && index < table.length)) throw new RangeError(`the table has no index ${index}`);
  return index;
}

/** Returns the instructions that give a value. A reference starts as null. */
function constant(type: number, value: unknown): number[] {
  if (type === TYPES.f32) return [0x43, ...bytesOf(Float32Array.of(value as number))!];
  if (type === TYPES.f64) return [0x44, ...bytesOf(Float64Array.of(value as number))!];
  if (type < TYPES.f64) return [0xd0, type];
  const code = [type === TYPES.i32 ? 0x41 : 0x42];
  let rest = type === TYPES.i32 ? BigInt((value as number) | 0) : BigInt.asIntN(64, value as bigint);
  for (; rest < -64n || rest > 63n; rest >>= 7n) code.push(Number(rest & 127n) | 128);
  return [...code, Number(rest & 127n)];
}

class Global {
  constructor({ value: name, mutable }: { value: string; mutable?: boolean }, value?: unknown) {
    const type = typeNamed(name);
    const isReference = type < TYPES.f64;
    if (isReference && !mutable && value !== null && value !== undefined) throw new TypeError("at build time, a global that holds a reference must be mutable");
    // One that can be set starts at zero, so that all of a type share one compiled module.
    const zero = type === TYPES.i64 ? 0n : 0;
    define(this, 6, 3, [type, Number(!!mutable), ...constant(type, mutable ? zero : (value ?? zero)), 0x0b]);
    if (mutable && value !== undefined) this.value = value;
  }

  get value(): unknown {
    return access(this, "get");
  }

  set value(value: unknown) {
    if (!places.get(this)!.item.mutable) throw new TypeError("the global is not mutable");
    access(this, "set", value);
  }

  valueOf(): unknown {
    return this.value;
  }
}

const classes = { memory: Memory, table: Table, global: Global };

// Modules and instances

const outlines = new WeakMap<object, WasmOutline>();

function outlineOf(module: unknown): WasmOutline {
  const outline = outlines.get(module as object);
  if (!outline) throw new TypeError("the argument must be a WebAssembly.Module");
  return outline;
}

class Module {
  constructor(code: unknown) {
    const bytes = bytesOf(code);
    if (!bytes) throw new TypeError("WebAssembly needs its code in an ArrayBuffer or a view of one");
    outlines.set(this, fromGo(() => host.compile(bytes)));
  }

  static imports(module: Module): object[] {
    return outlineOf(module).imports.map(({ module, name, kind }) => ({ module, name, kind }));
  }

  static exports(module: Module): object[] {
    return outlineOf(module).exports.map(({ name, kind }) => ({ name, kind }));
  }

  static customSections(module: Module, name: string): ArrayBufferLike[] {
    return host.customSections(outlineOf(module).id, `${name}`).map((bytes) => bytes.buffer);
  }
}

type ImportObject = Record<string, Record<string, unknown> | undefined>;

/** Returns the value of an import, in a form that can be linked. */
function importOf(given: ImportObject | undefined, { module, name, kind, type, mutable }: WasmItem): unknown {
  const holder = given?.[module];
  if (Object(holder) !== holder) throw new TypeError(`the WebAssembly module imports from "${module}", which is not among the imports`);
  const refuse = (why: string): never => {
    throw new errors.LinkError(`the import ${module}.${name} ${why}`);
  };
  let value = holder![name];
  if (kind === "function") return typeof value === "function" ? value : refuse("must be a function");
  if (kind === "tag") return refuse("is a tag, which the build cannot link");
  if (kind === "global" && !mutable && (typeof value === "number" || typeof value === "bigint" || (value instanceof Global && !places.get(value)!.item.mutable))) {
    value = new Global({ value: Object.entries(TYPES).find(([, code]) => code === type)![0] }, value.valueOf());
  }
  if (!(value instanceof classes[kind])) return refuse(`must be a WebAssembly.${classes[kind].name}`);
  return places.get(value)!.item.index === 0 ? value : refuse(`is not the first ${kind} of the module that exports it, which the build cannot link`);
}

class Instance {
  readonly exports: Record<string, unknown>;

  constructor(module: Module, given?: ImportObject) {
    const outline = outlineOf(module);
    const imports = outline.imports.map((item) => importOf(given, item));
    const core = new Core(outline, imports, imports.map((value) => places.get(value as object)?.core));
    const made = new Map(outline.imports.flatMap(({ kind, index }, place) => (kind === "function" ? [] : [[kind + index, imports[place]] as const])));
    let slot = outline.imports.filter(({ kind }) => kind === "function").length;
    const exports = Object.create(null) as Record<string, unknown>;
    for (const item of outline.exports) {
      const key = item.kind + item.index;
      if (!made.has(key) && item.kind === "function") made.set(key, core.exported(item, slot));
      else if (!made.has(key)) {
        made.set(key, Object.create(item.kind in classes ? classes[item.kind as keyof typeof classes].prototype : null));
        places.set(made.get(key) as object, { core, item });
      }
      if (item.kind === "function") slot++;
      exports[item.name] = made.get(key);
    }
    this.exports = Object.freeze(exports);
  }
}

async function instantiate(source: unknown, imports?: ImportObject): Promise<object> {
  const module = source instanceof Module ? source : new Module(source);
  await undefined; // callers count on being done with their own set-up first
  const instance = new Instance(module, imports);
  return module === source ? instance : { module, instance };
}

async function bodyOf(source: unknown): Promise<ArrayBuffer> {
  const response = (await source) as { ok?: boolean; status?: number; arrayBuffer(): Promise<ArrayBuffer> };
  if (!response?.ok) throw new TypeError(`WebAssembly needs a Response that is ok${response?.status ? `, not one with status ${response.status}` : ""}`);
  return response.arrayBuffer();
}

export const WebAssembly = {
  ...errors,
  Global,
  Instance,
  Memory,
  Module,
  Table,
  instantiate,
  compile: async (code: unknown) => new Module(code),
  compileStreaming: async (source: unknown) => new Module(await bodyOf(source)),
  instantiateStreaming: async (source: unknown, imports?: ImportObject) => instantiate(await bodyOf(source), imports),
  validate(code: unknown): boolean {
    try {
      return !!new Module(code);
    } catch (error) {
      if (error instanceof errors.CompileError) return false;
      throw error;
    }
  },
  [Symbol.toStringTag]: "WebAssembly",
};

for (const Class of [Global, Instance, Memory, Module, Table]) Object.defineProperty(Class.prototype, Symbol.toStringTag, { value: `WebAssembly.${Class.name}`, configurable: true });
