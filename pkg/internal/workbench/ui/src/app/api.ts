// The server's half of the workbench. The types have their twins in the Go package.

export interface Subject {
  id: string;
  title: string;
  file: string;
  preview: boolean;
  width?: number;
  height?: number;
  /** By language. */
  urls: Record<string, string>;
  /** Of a frame, whose id is only its place in its file. */
  traits?: [title: string, markup: string];
}

export interface Catalogue {
  name: string;
  key: string;
  /** What makes a page's URL that of its artboard. */
  query: string;
  languages: string[];
  subjects: Subject[] | null;
}

export interface News {
  catalogue?: Catalogue;
  errors?: { file?: string; line?: number; message: string; hint?: string }[];
}

export interface Declaration {
  property: string;
  value: string;
  important: boolean;
  place?: string;
  stamp?: string;
  locked?: string;
}

export interface Rule {
  within: string[];
  file: string;
  line: number;
  declarations: Declaration[];
}

export interface Sources {
  excerpt?: { file: string; first: number; lines: string[] };
  rules: Record<string, Rule>;
}

export interface Cost {
  script: number;
  brotli: number;
  data: number;
  estimate: boolean;
  components: { name: string; place: string; alone: number }[];
  fault?: string;
}

export interface Change {
  rule: string;
  index: number;
  stamp: string;
  value: string;
  undoes?: { property: string; value: string } | undefined;
}

export interface Use {
  rule: string;
  nth: number;
}

export type Answer<T> = { ok: true; value: T } | { ok: false; status: number; error: string };

const API = import.meta.env.BASE_URL + "api/";

async function ask<T>(path: string, options?: RequestInit): Promise<Answer<T>> {
  try {
    const response = await fetch(API + path, options);
    const value = await response.json();
    return response.ok ? { ok: true, value } : { ok: false, status: response.status, error: value.error };
  } catch {
    return { ok: false, status: 0, error: "the server does not answer" };
  }
}

export function askSources(file: string, line: number, rules: string[]): Promise<Answer<Sources>> {
  return ask("element?" + new URLSearchParams([["file", file], ["line", String(line)], ...rules.map((id) => ["rule", id])]));
}

export function askUses(rule: string, index: number): Promise<Answer<Use[]>> {
  return ask("uses?" + new URLSearchParams({ rule, index: String(index) }));
}

export function askCost(url: string, preview: boolean): Promise<Answer<Cost>> {
  return ask("cost?" + new URLSearchParams({ url, preview: String(preview) }));
}

export function askToWrite(change: Change): Promise<Answer<{ place: string; before: string; stamp: string }>> {
  return ask("value", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(change) });
}

/** Listens for changes to the site, and finds a server that is started again. */
export function follow(take: (news: News) => void, lost: () => void): void {
  const socket = new WebSocket(location.origin.replace(/^http/, "ws") + API + "subjects");
  socket.addEventListener("message", (event) => take(JSON.parse(event.data)));
  socket.addEventListener("close", () => {
    lost();
    setTimeout(() => follow(take, lost), 1000);
  });
}
