// Values as text, as Node's console and util.inspect show them. Getters are never run.

/** The method by which an object gives another value to be shown in its place. */
export const custom = Symbol.for("nodejs.util.inspect.custom");

export interface Options {
  depth?: number | null;
  showHidden?: boolean;
  breakLength?: number;
  compact?: number | boolean;
  maxArrayLength?: number | null;
  sorted?: boolean;
  customInspect?: boolean;
}

/** Joins the arguments of console.log, and fills in the placeholders of the first. */
export function format(args: unknown[], options?: Options): string {
  const rest = [...args];
  if (typeof rest[0] === "string" && rest.length > 1) {
    const template = rest.shift() as string;
    const filled = template.replace(/%[sdifjoOc%]/g, (mark) =>
      mark === "%%" ? "%" : rest.length ? fill(mark, rest.shift()) : mark,
    );
    rest.unshift(filled);
  }
  return rest.map((arg) => (typeof arg === "string" ? arg : inspect(arg, options))).join(" ");
}

const BUILT_IN_TEXT = new Set<unknown>([undefined, ...[Object, Array, Date, Error, RegExp].map(({ prototype }) => prototype.toString)]);

function fill(mark: string, value: unknown): string {
  switch (mark) {
    case "%s": {
      const hasOwnText = typeof value === "object" && value !== null && !BUILT_IN_TEXT.has(value.toString);
      return typeof value === "string" || typeof value === "function" || hasOwnText ? String(value) : inspect(value, { depth: 0 });
    }
    case "%d":
    case "%i":
    case "%f":
      if (typeof value === "bigint") return inspect(value);
      if (typeof value === "symbol") return "NaN";
      return inspect(mark === "%d" ? Number(value) : mark === "%i" ? parseInt(String(value)) : parseFloat(String(value)));
    case "%j":
      try {
        return String(JSON.stringify(value));
      } catch {
        return "[Circular]";
      }
    case "%c":
      return "";
  }
  return inspect(value, { depth: mark === "%o" ? 4 : 2 });
}

/** Shows a value, and the objects in it down to a depth. */
export function inspect(value: unknown, options?: Options | null): string {
  return new Printer(options ?? {}).show(value);
}

function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(u00..|.)/g, (all, code: string) => (code === '"' ? code : code.length > 1 ? `\\x${code.slice(3).toUpperCase()}` : all));
  const mark = ["'", '"', "`"].find((mark) => !text.includes(mark));
  return mark ? mark + escaped + mark : `'${escaped.replaceAll("'", "\\'")}'`;
}

const plural = (count: number, noun: string): string => `${count} ${noun}${count > 1 ? "s" : ""}`;

class Printer {
  #options: Options;
  #maxDepth: number;
  #maxItems: number;
  #width: number;
  #compact: number;
  /** The objects around the current value, and those that were found inside themselves. */
  #path: unknown[] = [];
  #cycles: unknown[] = [];
  /** The level of the object that was opened last. */
  #lastLevel = 0;

  constructor(options: Options) {
    const { depth = 2, maxArrayLength = 100, breakLength = 80, compact = 3 } = options;
    this.#options = options;
    this.#maxDepth = depth ?? Infinity;
    this.#maxItems = maxArrayLength ?? Infinity;
    this.#width = breakLength;
    this.#compact = compact === true ? Infinity : Number(compact);
  }

  show(value: unknown): string {
    if (typeof value === "string") {
      const isLong = value.length > Math.max(16, this.#width - 2 * this.#path.length - 4);
      return (isLong ? value.split(/(?<=\n)/) : [value]).map(quote).join(" +\n  ");
    }
    if (typeof value === "bigint") return `${value}n`;
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
    if (this.#path.includes(value)) {
      if (!this.#cycles.includes(value)) this.#cycles.push(value);
      return `[Circular *${this.#cycles.indexOf(value) + 1}]`;
    }
    const text = this.#object(value as object);
    return this.#cycles.includes(value) ? `<ref *${this.#cycles.indexOf(value) + 1}> ${text}` : text;
  }

  #object(object: object): string {
    const level = this.#path.length;
    const prototype = Object.getPrototypeOf(object) as { constructor?: { name?: unknown } } | null;
    const name = prototype ? String(prototype.constructor?.name || "Object") : "[Object: null prototype]";

    const standIn = this.#options.customInspect !== false && (object as { [custom]?: unknown })[custom];
    if (typeof standIn === "function" && !Object.hasOwn(object, "constructor")) {
      const shown: unknown = standIn.call(object, this.#maxDepth - level, { ...this.#options, stylize: String }, inspect);
      if (shown !== object) return typeof shown === "string" ? shown : (isPlatforms(standIn) ? `${name} ` : "") + this.show(shown);
    }

    const isList = Array.isArray(object) || (ArrayBuffer.isView(object) && !(object instanceof DataView));
    const size = isList ? (object as unknown[]).length : object instanceof Map || object instanceof Set ? object.size : undefined;
    const atom = showAtom(object, name);
    const keys = this.#keysOf(object, isList || object instanceof String);
    if (atom !== undefined && keys.length === 0) return atom;
    if (level > this.#maxDepth && (size || keys.length)) return prototype ? `[${name}]` : name;

    this.#path.push(object);
    if (size || keys.length) this.#lastLevel = level;
    const contents = this.#contents(object, isList);
    const properties = keys.map((key) => this.#property(object, key));
    this.#path.pop();

    const tag: unknown = Reflect.get(object, Symbol.toStringTag);
    const label = name + (size === undefined ? "" : `(${size})`) + (typeof tag === "string" && tag && tag !== name ? ` [${tag}]` : "");
    const prefix = atom ?? (label === "Object" || label === `Array(${size})` ? "" : label);
    const items = [...contents, ...(this.#options.sorted ? properties.sort() : properties)];
    const rows = isList && this.#compact >= 1 && items.length > 6 ? this.#inColumns(items, object as unknown[]) : items;
    const [open, close] = [(prefix && `${prefix} `) + (isList ? "[" : "{"), isList ? "]" : "}"];
    if (rows.length === 0) return open + close;
    const line = rows.join(", ");
    const fits = line.length + 2 * level + open.length + 12 <= this.#width && !line.includes("\n");
    if (fits && rows === items && this.#lastLevel - level < this.#compact) return `${open} ${line} ${close}`;
    return `${open}\n  ${rows.join(",\n").replaceAll("\n", "\n  ")}\n${close}`;
  }

  #keysOf(object: object, isIndexed: boolean): (string | symbol)[] {
    // Listing the keys of a long array would cost more than all the rest.
    if (isIndexed && (object as unknown[]).length > 100) return [];
    return Reflect.ownKeys(object).filter((key) => {
      if (isIndexed && typeof key === "string" && /^\d+$/.test(key)) return false;
      return this.#options.showHidden || Object.prototype.propertyIsEnumerable.call(object, key) || (key === "cause" && object instanceof Error);
    });
  }

  #property(object: object, key: string | symbol): string {
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    const label = !property.enumerable ? `[${String(key)}]` : typeof key === "symbol" || /^[A-Za-z_]\w*$/.test(key) ? String(key) : quote(key);
    const accessor = [property.get && "Getter", property.set && "Setter"].filter(Boolean).join("/");
    return `${label}: ${accessor ? `[${accessor}]` : this.show(property.value)}`;
  }

  #contents(object: object, isList: boolean): string[] {
    if (isList) return this.#list(object as unknown[]);
    if (object instanceof Map) return this.#capped(object, object.size, ([key, value]) => `${this.show(key)} => ${this.show(value)}`);
    if (object instanceof Set) return this.#capped(object, object.size, (value) => this.show(value));
    if (object instanceof WeakMap || object instanceof WeakSet) return ["<items unknown>"];
    return object instanceof ArrayBuffer ? [`byteLength: ${object.byteLength}`] : [];
  }

  #list(list: unknown[]): string[] {
    const items: string[] = [];
    for (let i = 0; i < list.length; ) {
      if (items.length >= this.#maxItems) return [...items, `... ${plural(list.length - i, "more item")}`];
      const start = i;
      while (i < list.length && !(i in list)) i++;
      items.push(i > start ? `<${plural(i - start, "empty item")}>` : this.show(list[i++]));
    }
    return items;
  }

  #capped<T>(values: Iterable<T>, count: number, show: (value: T) => string): string[] {
    const items: string[] = [];
    for (const value of values) {
      if (items.length >= this.#maxItems) return [...items, `... ${plural(count - items.length, "more item")}`];
      items.push(show(value));
    }
    return items;
  }

  /** Sets many short items in a table that is about as high as it is wide. Others it returns as they are. */
  #inColumns(items: string[], list: unknown[]): string[] {
    const cells = list.length > this.#maxItems ? items.slice(0, -1) : items;
    const total = cells.reduce((sum, cell) => sum + cell.length + 2, 0);
    const widest = cells.reduce((most, cell) => Math.max(most, cell.length + 2), 0);
    const room = this.#width - 2 * this.#path.length;
    if (widest * 3 >= room || (total / widest <= 5 && widest > 8) || cells.some((cell) => cell.includes("\n"))) return items;
    const usual = Math.max(widest - 3 - Math.sqrt(widest - total / items.length), 1);
    const columns = Math.min(Math.round(Math.sqrt(2.5 * usual * cells.length) / usual), Math.floor(room / widest), this.#compact * 4, 15);
    if (columns <= 1) return items;
    const widths = Array.from({ length: columns }, (_, column) => cells.reduce((most, cell, i) => (i % columns === column ? Math.max(most, cell.length) : most), 0));
    const areNumbers = items.every((_, i) => typeof list[i] === "number" || typeof list[i] === "bigint");
    const rows: string[] = [];
    for (let i = 0; i < cells.length; i += columns) {
      const row = cells.slice(i, i + columns).map((cell, column) => (areNumbers ? `${cell.padStart(widths[column]!)}, ` : `${cell}, `.padEnd(widths[column]! + 2)));
      rows.push(row.join("").replace(/, *$/, ""));
    }
    return [...rows, ...items.slice(cells.length)];
  }
}

const isPlatforms = (fn: object): boolean => __engine.scriptOf(fn).startsWith("engine:");

/** Shows the objects that have a short form of their own. */
function showAtom(object: object, name: string): string | undefined {
  if (typeof object === "function") {
    if (!/^class\b/.test(Function.prototype.toString.call(object))) return object.name ? `[${name}: ${object.name}]` : `[${name} (anonymous)]`;
    const parent = (Object.getPrototypeOf(object) as { name?: string } | null)?.name;
    return `[class ${object.name || "(anonymous)"}${parent ? ` extends ${parent}` : ""}]`;
  }
  if (object instanceof Date) return isNaN(object.getTime()) ? "Invalid Date" : object.toISOString();
  if (object instanceof RegExp) return String(object);
  // The stack is left out: its places are in compiled code.
  if (object instanceof Error) return `[${Error.prototype.toString.call(object)}]`;
  if (object instanceof Number || object instanceof String || object instanceof Boolean) {
    return `[${name}: ${inspect(object.valueOf())}]`;
  }
  return undefined;
}
