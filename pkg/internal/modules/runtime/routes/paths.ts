// Dynamic routes. getStaticPaths runs once, and its props go to Go as data, so that
// each page gets a copy of its own in whichever VM renders it.

import { NotData, pack, unpack } from "../content/data";
import { entryAt, indexOf, isThawed } from "../content/entries";
import { copyOf } from "../content/lists";
import { Fault, ask, isObject, page } from "../page";
import { describe } from "../render/html";
import { readSecrets } from "../values/env";
import type { Props } from "../values/markup";

interface Path {
  params: Record<string, unknown>;
  props?: Props | undefined;
}

interface Paging extends Partial<Path> {
  pageSize?: number;
  format?: (url: string) => string;
}

function paginate(items: unknown, { pageSize = 10, params = {}, props = {}, format = (url) => url }: Paging = {}): Path[] {
  if (!Array.isArray(items) || !(Math.floor(pageSize) === pageSize && pageSize > 0)) {
    throw new Fault("paginate needs an array, and a pageSize of 1 or more", "Write paginate(posts, { pageSize: 10 }).");
  }
  const rest = ask("pageParameter");
  if (rest === null) throw new Fault("paginate needs a route with a parameter named page", "Name the file [page].jsx, or [...page].jsx to have the first page at the folder's own address.");
  const lastPage = Math.max(1, Math.ceil(items.length / pageSize));
  const paramsOf = (n: number): Path["params"] => ({ ...params, page: n === 1 && rest ? undefined : String(n) });
  const urls = Array.from({ length: lastPage }, (_, i) => format(ask("locate", textParams(paramsOf(i + 1)))));
  return urls.map((current, i) => {
    const start = i && i * pageSize; // the size may be Infinity
    const data = items.slice(start, start + pageSize);
    const url = { current, next: urls[i + 1], prev: urls[i - 1], first: i > 0 ? urls[0] : undefined, last: i < lastPage - 1 ? urls.at(-1) : undefined };
    const end = start + data.length - 1;
    return { params: paramsOf(i + 1), props: { ...props, page: { data, start, end, size: pageSize, total: items.length, currentPage: i + 1, lastPage, url } } };
  });
}

function textParam(name: string, value: unknown): string | undefined {
  if (typeof value === "string" || value === undefined) return value;
  if (typeof value === "number") return String(value);
  throw new Fault(`the parameter ${name} is ${describe(value)}`, "A parameter is a string or a number. A rest may also be undefined.");
}

function textParams(params: Path["params"]): Record<string, string | undefined> {
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, textParam(name, value)]));
}

async function staticPaths({ getStaticPaths }: Record<string, unknown>): Promise<Path[]> {
  const hint = 'Export one that returns the pages to build: [{ params: { slug: "a" }, props: { … } }, …].';
  if (typeof getStaticPaths !== "function") throw new Fault("a route with parameters needs a getStaticPaths function", hint);
  const result: unknown = await getStaticPaths({ paginate, Lang: page.request.lang, routePattern: ask("routePattern") });
  const paths = Array.isArray(result) ? (result.flat() as Path[]) : undefined;
  if (!paths?.every((path) => isObject(path) && isObject(path.params))) throw new Fault("getStaticPaths must return an array of objects that have `params`", hint);
  return paths;
}

/** Stands for all the props, if those are a dialect's plain entry. Its body then stays in Go. */
const WHOLE = "...";

const propsOf = ({ props = {} }: Path): Props => (page.dialect?.hasPlainEntries && indexOf(props) !== undefined ? { [WHOLE]: props } : props);

/** Counts the paths that have each object as a prop. */
function countUses(paths: Path[]): Map<unknown, number> {
  const uses = new Map<unknown, number>();
  for (let i = 0; i < paths.length; i++) {
    const values = Object.values(propsOf(paths[i] as Path));
    for (let j = 0; j < values.length; j++) {
      const value = values[j];
      if (isObject(value) && indexOf(value) === undefined) uses.set(value, (uses.get(value) ?? 0) + 1);
    }
  }
  return uses;
}

/** Returns a route's paths as one flat list, since no page can start until it is made; see render.ReadPaths. */
export async function listPaths(exports: Record<string, unknown>): Promise<object> {
  const paths = await staticPaths(exports);
  let uses: Map<unknown, number> | undefined; // most routes have only entries and texts as props
  const cells: unknown[] = [];
  const shared: unknown[] = [];
  const places = new Map<unknown, number>();
  const addProp = (name: string, value: unknown): number => {
    const index = indexOf(value);
    if (index !== undefined) return cells.push("e" + name, index);
    if (!isObject(value) || ((uses ??= countUses(paths)).get(value) ?? 0) < 2) return cells.push("d" + name, pack(value));
    if (!places.has(value)) places.set(value, shared.push(pack(value)) - 1);
    return cells.push("s" + name, places.get(value));
  };
  for (let i = 0; i < paths.length; i++) {
    const { params } = paths[i] as Path;
    const props = propsOf(paths[i] as Path);
    for (let names = Object.keys(params), j = 0; j < names.length; j++) {
      const name = names[j] as string;
      const text = textParam(name, params[name]);
      if (text !== undefined) cells.push("p" + name, text);
    }
    try {
      for (let names = Object.keys(props), j = 0; j < names.length; j++) addProp(names[j] as string, props[names[j] as string]);
      cells.push(".");
    } catch (error) {
      if (!(error instanceof NotData)) throw error;
      cells.push("!");
    }
  }
  return { cells, shared, secrets: readSecrets() };
}

const sharedProps = new Map<string, { value: unknown; dependencies: string[] }>();

/** Revives a prop that many pages have. Its entries stand for their whole collections, which is less to note for each page. */
function sharedProp(place: number): { value: unknown; dependencies: string[] } {
  const own = page.dependencies;
  const seen = (page.dependencies = new Set<string>());
  const value = unpack(ask("sharedProp", place), true);
  const dependencies = [...seen].map((dependency) => {
    const { collection } = entryAt(Number(dependency.slice("entry:".length)));
    return collection ? "collection:" + collection : dependency;
  });
  page.dependencies = own;
  return { value, dependencies: [...new Set(dependencies)] };
}

/** Returns the props of the path that is being rendered: a promise of them, if they are not all data. */
export function pathProps(exports: Record<string, unknown>): Props | Promise<Props> {
  const { path } = page.request;
  if (!path) return {};
  if (path.secrets) readSecrets(path.secrets);
  if (!path.props) return staticPaths(exports).then((paths) => paths[path.index]?.props ?? {});
  const props = unpack(path.props, false) as Props;
  if (!path.shared) return (props[WHOLE] as Props | undefined) ?? props;
  for (const [name, place] of Object.entries(path.shared)) {
    if (isThawed()) {
      props[name] = unpack(ask("sharedProp", place), false);
      continue;
    }
    const key = `${page.request.module} ${page.request.lang} ${place}`;
    const prop = sharedProps.get(key) ?? sharedProp(place);
    const { value, dependencies } = prop;
    sharedProps.set(key, prop);
    for (const dependency of dependencies) page.dependencies.add(dependency);
    // A page may well sort the list that it is given.
    props[name] = Array.isArray(value) ? copyOf(value as unknown[]) : value;
  }
  return props;
}
