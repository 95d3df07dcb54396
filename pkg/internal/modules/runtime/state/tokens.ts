// The tokens that bindings leave in markup, and the page without them. Each has a "<", which
// no text and no attribute's value has.

import { isVoid, mint, text } from "kastro:core";
import type { Bound } from "./bindings";

export const attributeToken = (id: number): string => ` <kastro:${id}`;
export const textToken = (id: number): string => `<!--kastro:text:${id}-->`;
export const openToken = (id: number): string => `<!--kastro:open:${id}-->`;
export const closeToken = (id: number): string => `<!--kastro:close:${id}-->`;

const TOKEN = / <kastro:(\d+)|<!--kastro:(text|open|close):(\d+)-->/g;
const TAG = /<(\/?)([a-z][^\s>/]*)((?:\s+[^\s=>]+(?:="[^"]*")?)*)\s*\/?>/iy;
const ID = /^(?:\s+[^\s=>]+(?:="[^"]*")?)*?\s+id="([^"]*)"/;
const CHARACTERS: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#13;": "\r" };

export const decode = (markup: string): string => markup.replace(/&(amp|lt|gt|quot|#13);/g, (entity) => CHARACTERS[entity] as string);

export function withoutTokens(html: string, all: Bound[]): string {
  return html.replace(TOKEN, (_, _attribute, kind: string, id: string) => (kind === "text" ? text((all[+id] as Bound & { text: string }).text) : ""));
}

export interface Token {
  kind: "attribute" | "text" | "open" | "close";
  id: number;
  /** In the markup without tokens. */
  at: number;
}

export interface Tag {
  name: string;
  attributes: string;
  isEnd: boolean;
  start: number;
  end: number;
}

/** Some markup less its tokens, and what is to be put into it. */
export class Markup {
  html: string;
  tokens: Token[] = [];
  #insertions: { at: number; text: string }[] = [];
  #ids = new Map<number, string>();

  constructor(marked: string) {
    let removed = 0;
    this.html = marked.replace(TOKEN, (whole, attribute: string | undefined, kind: Token["kind"], id: string, at: number) => {
      this.tokens.push({ kind: attribute ? "attribute" : kind, id: +(attribute ?? id), at: at - removed });
      removed += whole.length;
      return "";
    });
  }

  tagAt(start: number): Tag | undefined {
    TAG.lastIndex = start;
    const match = start < 0 ? null : TAG.exec(this.html);
    return match ? { name: match[2] as string, attributes: match[3] as string, isEnd: !!match[1], start, end: TAG.lastIndex } : undefined;
  }

  /** Returns the tag that a place is in, or else the last before it. */
  tagBefore(at: number): Tag | undefined {
    return at > 0 ? this.tagAt(this.html.lastIndexOf("<", at - 1)) : undefined;
  }

  /** Returns the element around a place, and where its content ends, if that is all text. */
  textAround(at: number): { tag: Tag; end: number } | undefined {
    const [tag, next] = [this.tagBefore(at), this.tagAt(this.html.indexOf("<", at))];
    const isWhole = tag && next && !tag.isEnd && !isVoid(tag.name) && next.isEnd && next.name === tag.name;
    return isWhole && !/&(?!(amp|lt|gt|quot|#13);)/.test(this.html.slice(tag.end, next.start)) ? { tag, end: next.start } : undefined;
  }

  /** Reports whether a stretch is one element and nothing else. */
  isOneElement(start: number, end: number): boolean {
    let depth = 0;
    for (let at = start; at >= 0 && at < end; ) {
      const tag = this.tagAt(at);
      if (tag && !isVoid(tag.name)) depth += tag.isEnd ? -1 : 1;
      if (depth <= 0) return tag?.end === end;
      at = this.html.indexOf("<", tag?.end ?? at + 1);
    }
    return false;
  }

  /** Returns an element's id, after giving it one if it has none. */
  idOf(tag: Tag): string {
    let id = this.#ids.get(tag.start) ?? ID.exec(tag.attributes)?.[1];
    if (id === undefined) {
      this.#ids.set(tag.start, (id = mint()));
      this.insert(tag.start + 1 + tag.name.length, ` id="${id}"`);
    }
    return decode(id);
  }

  /** What is put at one place stays in the order of the calls. */
  insert(at: number, inserted: string): void {
    this.#insertions.push({ at, text: inserted });
  }

  toString(): string {
    let [out, from] = ["", 0];
    for (const { at, text: inserted } of this.#insertions.toSorted((a, b) => a.at - b.at)) {
      out += this.html.slice(from, at) + inserted;
      from = at;
    }
    return out + this.html.slice(from);
  }
}
