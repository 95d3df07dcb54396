// Dynamic routes. getStaticPaths runs once, and its props go to Go as data, so that
// each page gets a copy of its own in whichever VM renders it.

import { Entry, entryAt } from "./content";
import { NotData, pack, unpack } from "./data";
import { readSecrets } from "./env";
import { describe } from "./html";
import { copyOf } from "./lists";
import type { Props } from "./markup";
import { Fault, ask, isObject, page } from "./page";

interface Path {
  params: Record<string, unknown>;
  props?: Props | undefined;
}

/** See render.Path. */
interface PackedPath {
  params: Record<string, string>;
  /** Absent if the props are not all data. The page then runs getStaticPaths itself. */
  props?: unknown;
  /** The props that many paths have in common, by their place in `shared`. */
  shared: Record<string, number>;
  entries: number[];
}

function paginate(items: unknown, { pageSize = 10, params = {}, props = {} }: { pageSize?: number } & Partial<Path> = {}): Path[] {
  if (!Array.isArray(items) || !(Number.isInteger(pageSize) && pageSize > 0)) {
    throw new Fault("paginate needs an array, and a pageSize of 1 or more", "Write paginate(posts, { pageSize: 10 }).");
  }
  const rest = ask<boolean | null>("pageParameter", "");
  if (rest === null) throw new Fault("paginate needs a route with a parameter named page", "Name the file [page].jsx, or [...page].jsx to have the first page at the folder's own address.");
  const lastPage = Math.max(1, Math.ceil(items.length / pageSize));
  const paramsOf = (n: number): Path["params"] => ({ ...params, page: n === 1 && rest ? undefined : String(n) });
  const urls = Array.from({ length: lastPage }, (_, i) => ask<string>("locate", JSON.stringify(textParams(paramsOf(i + 1)))));
  return urls.map((current, i) => {
    const start = i * pageSize;
    const data = items.slice(start, start + pageSize);
    const url = { current, prev: urls[i - 1], next: urls[i + 1], first: i > 0 ? urls[0] : undefined, last: i < lastPage - 1 ? urls.at(-1) : undefined };
    const end = start + data.length - 1;
    return { params: paramsOf(i + 1), props: { ...props, page: { data, start, end, total: items.length, size: pageSize, currentPage: i + 1, lastPage, url } } };
  });
}

function textParams(params: Path["params"]): Record<string, string> {
  const texts: Record<string, string> = {};
  for (const [name, value] of Object.entries(params)) {
    if (typeof value === "string" || typeof value === "number") texts[name] = String(value);
    else if (value !== undefined) throw new Fault(`the parameter ${name} is ${describe(value)}`, "A parameter is a string or a number. A rest may also be undefined.");
  }
  return texts;
}

async function staticPaths({ getStaticPaths }: Record<string, unknown>): Promise<Path[]> {
  const hint = 'Export one that returns the pages to build: [{ params: { slug: "a" }, props: { … } }, …].';
  if (typeof getStaticPaths !== "function") throw new Fault("a route with parameters needs a getStaticPaths function", hint);
  const result: unknown = await getStaticPaths({ paginate, Lang: page.request.lang });
  const paths = Array.isArray(result) ? (result.flat() as Path[]) : undefined;
  if (!paths?.every((path) => isObject(path) && isObject(path.params))) throw new Fault("getStaticPaths must return an array of objects that have `params`", hint);
  return paths;
}

export async function listPaths(exports: Record<string, unknown>): Promise<object> {
  const paths = await staticPaths(exports);
  const uses = new Map<unknown, number>();
  for (const { props = {} } of paths) {
    for (const value of Object.values(props)) {
      if (isObject(value) && !(value instanceof Entry)) uses.set(value, (uses.get(value) ?? 0) + 1);
    }
  }
  const shared: unknown[] = [];
  const places = new Map<unknown, number>();
  const packPath = ({ params, props = {} }: Path): PackedPath => {
    const path: PackedPath = { params: textParams(params), shared: {}, entries: [] };
    const own: Props = {};
    try {
      for (const [name, value] of Object.entries(props)) {
        if (value instanceof Entry) path.entries.push(value.index);
        if (!places.has(value) && (uses.get(value) ?? 0) > 1) places.set(value, shared.push(pack(value)) - 1);
        const place = places.get(value);
        if (place === undefined) own[name] = pack(value);
        else path.shared[name] = place;
      }
      path.props = own;
    } catch (error) {
      if (!(error instanceof NotData)) throw error;
    }
    return path;
  };
  return { paths: paths.map(packPath), shared, secrets: readSecrets() };
}

const sharedProps = new Map<string, { value: unknown; facts: string[] }>();

/** Revives a prop that many pages have. Its entries stand for their whole collections, which is less to note for each page. */
function sharedProp(place: number): { value: unknown; facts: string[] } {
  const own = page.facts;
  const seen = (page.facts = new Set<string>());
  const value = unpack(ask("sharedProp", place), true);
  const facts = [...seen].map((fact) => {
    const { collection } = entryAt(Number(fact.slice(1)));
    return collection ? "c" + collection : fact;
  });
  page.facts = own;
  return { value, facts: [...new Set(facts)] };
}

/** Returns the props of the path that is being rendered. */
export async function pathProps(exports: Record<string, unknown>): Promise<Props> {
  const { path } = page.request;
  if (!path) return {};
  readSecrets(path.secrets ?? []);
  if (!path.props) return (await staticPaths(exports))[path.index]?.props ?? {};
  const props = unpack(path.props, false) as Props;
  for (const [name, place] of Object.entries(path.shared ?? {})) {
    const key = `${page.request.module} ${page.request.lang} ${place}`;
    const prop = sharedProps.get(key) ?? sharedProp(place);
    const { value, facts } = prop;
    sharedProps.set(key, prop);
    for (const fact of facts) page.facts.add(fact);
    // A page may well sort the list that it is given.
    props[name] = Array.isArray(value) ? copyOf(value as unknown[]) : value;
  }
  return props;
}
