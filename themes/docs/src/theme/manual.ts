// The docs collection as a tree of its folders, and in the order of reading.

import { getCollection } from "kastro/content";
import site from "kastro/site";
import { field, titleFromName, titleOf } from "./entries";
import { localText, setting } from "./settings";
import { pageURL } from "./urls";
import { word } from "./words";

/** A page, a folder, or a folder that has a page of its own. */
export interface Item {
  label: string;
  entry?: Kastro.Entry;
  url?: string;
  /** The places, in the order of reading, of its first page and of the one after its last. */
  start: number;
  end: number;
  items: Item[];
  /** Its items in runs, if they are too many to list. */
  runs?: Item[] | undefined;
}

export interface Manual {
  title: string;
  /** The first is the home page, which has no entry if the collection has no index. */
  items: Item[];
  runs?: Item[] | undefined;
}

export interface Page {
  item: Item;
  /** Within the site. */
  path: string;
  /** The labels of the folders around it. */
  trail: string[];
}

interface Folder {
  entry?: Kastro.Entry;
  children: Map<string, Folder>;
}

/** Returns an entry's file within the collection, which is the whole site if that is only Markdown. */
function namesOf({ filePath, lang }: Kastro.Entry): string[] {
  const path = filePath.replace(/^src\/content\/docs\//, "").replace(new RegExp(`(\\.${lang})?\\.\\w+$`, "i"), "");
  return path.replace(/(^|\/)(_?index|readme)$/i, "").split("/").filter(Boolean);
}

function foldersOf(entries: Kastro.Entry[]): Folder {
  const root: Folder = { children: new Map() };
  for (const entry of entries) {
    let folder = root;
    for (const name of entry.id === "index" ? [] : namesOf(entry)) {
      const child: Folder = folder.children.get(name) ?? { children: new Map() };
      folder.children.set(name, child);
      folder = child;
    }
    // A slug can move an index away from the root, or let two files stand for one folder.
    if (folder.entry || (folder === root && entry.id !== "index")) folder.children.set(`/${entry.id}`, { entry, children: new Map() });
    else folder.entry = entry;
  }
  return root;
}

/** What Hugo, Docusaurus and Just the Docs call `order`. */
const ORDERS = ["weight", "sidebar_position", "nav_order"];

const labelOf = (entry: Kastro.Entry): string | undefined => field(entry, "label") ?? field(entry, "sidebar_label");

/** Sorts by `order`, then by name, in which 2 comes before 10. Pages with neither number come before folders. */
function sorted({ children }: Folder): [string, Folder][] {
  const keyed = [...children].map(([name, folder]) => {
    const data = folder.entry?.data;
    const order = data?.order ?? ORDERS.map((key) => data?.[key]).find((value) => typeof value === "number") ?? Number.MAX_VALUE;
    if (Number.isNaN(Number(order))) throw new Error(`\`order\` in ${folder.entry?.filePath} must be a number`);
    const group = /^\d/.test(name) ? 0 : folder.children.size === 0 ? 1 : 2;
    return { name, folder, order: Number(order), key: group + name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, "0")) };
  });
  return keyed.sort((a, b) => a.order - b.order || (a.key < b.key ? -1 : 1)).map(({ name, folder }) => [name, folder]);
}

/** Takes the pages and folders that `params.sidebar` names out of the root, and returns them in its groups. */
function takeGroups(root: Folder): { label: string; members: [string, Folder][] }[] {
  return [site.params.sidebar ?? []].flat().map((group: { text?: unknown; pages?: unknown } | null) => {
    const label = localText(group?.text, "sidebar");
    const names = group?.pages;
    if (!label || !Array.isArray(names) || names.length === 0) {
      throw new Error('params.sidebar in the config must be like [{ text: "Start", pages: ["install", "guides"] }]');
    }
    const members = names.map(String).map((name): [string, Folder] => {
      const folder = root.children.get(name);
      if (root.children.delete(name) && folder) return [name, folder];
      const others = [...root.children.keys()].slice(0, 20).join(", ") || "none";
      throw new Error(`params.sidebar names "${name}" twice, or the top of the manual has no such file or folder, or it is a draft. Left to name: ${others}`);
    });
    return { label, members };
  });
}

/** Past this many, a folder's items are listed in runs, or each of its pages would grow with the folder. */
const LONG = 200;
const RUN = 20;
const BRANCHES = 10;

/** Returns a long list as folders of RUN items, folders of BRANCHES of those, and so on. */
function runsOf(items: Item[]): Item[] | undefined {
  if (items.length <= LONG) return undefined;
  const around = (from: number, to: number): Item[] => {
    if (to - from <= RUN) return items.slice(from, to);
    let size = RUN;
    while (size * BRANCHES < to - from) size *= BRANCHES;
    return Array.from({ length: Math.ceil((to - from) / size) }, (_, i): Item => {
      const [start, end] = [from + i * size, Math.min(from + (i + 1) * size, to)];
      const [first, last] = [items[start], items[end - 1]] as [Item, Item];
      return first === last ? first : { label: `${first.label} – ${last.label}`, start: first.start, end: last.end, items: around(start, end) };
    });
  };
  return around(0, items.length);
}

export async function readManual(): Promise<{ manual: Manual; pages: Page[] }> {
  const root = foldersOf(await getCollection("docs", ({ id, filePath }) => id !== "404" && /\.(mdx?|markdown)$/i.test(filePath)));
  const title = setting("title") || site.title || root.entry?.title || word("docs");
  const homeLabel = root.entry && (labelOf(root.entry) ?? (root.entry.title !== title && root.entry.title));
  const home: Item = { label: homeLabel || word("overview"), entry: root.entry, url: pageURL(""), start: 0, end: 1, items: [] };
  const pages: Page[] = [{ item: home, path: "", trail: [] }];

  const itemsOf = (members: [string, Folder][], trail: string[]): Item[] =>
    members.map(([name, folder]) => {
      const { entry } = folder;
      const label = entry ? (labelOf(entry) ?? titleOf(entry)) : titleFromName(name);
      const item: Item = { label, entry, url: entry && pageURL(entry.id), start: pages.length, end: 0, items: [] };
      if (entry) pages.push({ item, path: entry.id, trail });
      item.items = itemsOf(sorted(folder), [...trail, label]);
      item.runs = runsOf(item.items);
      item.end = pages.length;
      return item;
    });
  const groups = takeGroups(root).map(({ label, members }): Item => {
    const start = pages.length;
    const items = itemsOf(members, [label]);
    return { label, start, end: pages.length, items, runs: runsOf(items) };
  });
  const items = [...groups, ...itemsOf(sorted(root), [])];
  const runs = runsOf(items);
  return { manual: { title, items: [home, ...items], runs: runs && [home, ...runs] }, pages };
}

/** Returns the address of an item's page, or else of the first page in it. */
export function firstURL({ url, items: [first] }: Item): string | undefined {
  return url ?? (first && firstURL(first));
}
