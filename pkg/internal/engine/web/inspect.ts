// Values as text, in the manner of Node's console. Getters are never run.

/** The method by which an object gives another value to be shown in its place. */
export const custom = Symbol.for("nodejs.util.inspect.custom");

const maxItems = 100;
const lineWidth = 72;

/** Joins the arguments of console.log, and fills in the placeholders of the first. */
export function format(args: unknown[]): string {
  const rest = [...args];
  if (typeof rest[0] === "string" && rest.length > 1) {
    const template = rest.shift() as string;
    const filled = template.replace(/%[sdifjoOc%]/g, (mark) =>
      mark === "%%" ? "%" : rest.length ? fill(mark, rest.shift()) : mark,
    );
    rest.unshift(filled);
  }
  return rest.map((arg) => (typeof arg === "string" ? arg : inspect(arg))).join(" ");
}

function fill(mark: string, value: unknown): string {
  switch (mark) {
    case "%s":
      return typeof value === "string" ? value : inspect(value, 0);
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
        return inspect(value);
      }
    case "%c":
      return "";
  }
  return inspect(value, 4);
}

/** Shows a value, and the objects in it down to a depth. */
export function inspect(value: unknown, depth = 2): string {
  return show(value, depth, [], []);
}

function quote(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
  const mark = ["'", '"', "`"].find((mark) => !text.includes(mark));
  return mark ? mark + escaped + mark : `'${escaped.replaceAll("'", "\\'")}'`;
}

/** `path` is the objects around the value; `cycles` those that were found inside themselves. */
function show(value: unknown, depth: number, path: unknown[], cycles: unknown[]): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
  if (path.includes(value)) {
    if (!cycles.includes(value)) cycles.push(value);
    return `[Circular *${cycles.indexOf(value) + 1}]`;
  }
  const inner = [...path, value];
  const text = showObject(value as object, depth, (child) => show(child, depth - 1, inner, cycles));
  return cycles.includes(value) ? `<ref *${cycles.indexOf(value) + 1}> ${text}` : text;
}

function showObject(object: object, depth: number, child: (value: unknown) => string): string {
  const prototype = Object.getPrototypeOf(object) as { constructor?: { name?: unknown } } | null;
  const name = prototype ? String(prototype.constructor?.name ?? "Object") : "[Object: null prototype]";
  const isList = Array.isArray(object) || (ArrayBuffer.isView(object) && !(object instanceof DataView));
  const atom = showAtom(object, name);
  if (depth < 0) return atom ?? `[${name}]`;

  const standIn = (object as { [custom]?: unknown })[custom];
  if (typeof standIn === "function" && !Object.hasOwn(object, "constructor")) {
    const shown: unknown = standIn.call(object, depth, {}, inspect);
    if (shown !== object) return typeof shown === "string" ? shown : `${name} ${child(shown)}`;
  }

  let prefix = name === "Object" || name === "Array" ? "" : `${name} `;
  let items: string[] = [];
  if (isList) {
    const list = object as unknown[];
    if (prefix) prefix = `${name}(${list.length}) `;
    items = capped(list, list.length, child);
  } else if (object instanceof Map) {
    prefix = `${name}(${object.size}) `;
    items = capped(object, object.size, ([key, value]) => `${child(key)} => ${child(value)}`);
  } else if (object instanceof Set) {
    prefix = `${name}(${object.size}) `;
    items = capped(object, object.size, child);
  } else if (object instanceof ArrayBuffer) {
    items = [`byteLength: ${object.byteLength}`];
  } else if (object instanceof Error && Object.hasOwn(object, "cause")) {
    items = [`[cause]: ${child(object.cause)}`];
  }

  // Listing the keys of a long array would cost more than all the rest.
  const indexed = isList || object instanceof String;
  const keys = indexed && (object as unknown[]).length > maxItems ? [] : Reflect.ownKeys(object);
  for (const key of keys) {
    const property = Object.getOwnPropertyDescriptor(object, key);
    if (!property?.enumerable || (indexed && typeof key === "string" && /^\d+$/.test(key))) continue;
    const label = typeof key === "symbol" ? `[${String(key)}]` : /^[A-Za-z_]\w*$/.test(key) ? key : quote(key);
    const accessor = [property.get && "Getter", property.set && "Setter"].filter(Boolean).join("/");
    items.push(`${label}: ${accessor ? `[${accessor}]` : child(property.value)}`);
  }
  if (atom !== undefined) return items.length ? wrap(`${atom} {`, items, "}") : atom;
  return isList ? wrap(`${prefix}[`, items, "]") : wrap(`${prefix}{`, items, "}");
}

/** Shows the objects that have a short form of their own. */
function showAtom(object: object, name: string): string | undefined {
  if (typeof object === "function") {
    if (/^class\b/.test(Function.prototype.toString.call(object))) return `[class ${object.name || "(anonymous)"}]`;
    return object.name ? `[${name}: ${object.name}]` : `[${name} (anonymous)]`;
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

function capped<T>(values: Iterable<T>, count: number, show: (value: T) => string): string[] {
  const items: string[] = [];
  for (const value of values) {
    if (items.length === maxItems) return [...items, `... ${count - maxItems} more item${count - maxItems > 1 ? "s" : ""}`];
    items.push(show(value));
  }
  return items;
}

function wrap(open: string, items: string[], close: string): string {
  if (!items.length) return open + close;
  const line = `${open} ${items.join(", ")} ${close}`;
  if (line.length <= lineWidth && !line.includes("\n")) return line;
  return `${open}\n  ${items.join(",\n").replaceAll("\n", "\n  ")}\n${close}`;
}
