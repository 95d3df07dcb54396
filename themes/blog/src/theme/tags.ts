export interface Tag {
  name: string;
  slug: string;
}

const symbols: Record<string, string> = { "#": "sharp", "+": "plus", "&": "and", ".": "dot", "@": "at", "*": "star" };

/**
 * Names with one slug are one tag: "Go" and "go", or "Node.js" and "node js". Symbols are
 * spelled out, so that "C", "C#" and "C++" are three. No other tag has a say, so an address never moves.
 */
function slugOf(name: string): string {
  const lower = name.normalize("NFC").toLowerCase().replaceAll("i\u0307", "i");
  if (/^[a-z\d]{1,60}$/.test(lower)) return lower;
  const spelled = lower
    .replace(/(?<=\p{L})['’](?=\p{L})/gu, "")
    .replace(/(?<=[\p{L}\p{M}\p{N}])[./:_]+(?=[\p{L}\p{N}])|\s+/gu, "-")
    .replace(/[^\p{L}\p{M}\p{N}-]/gu, (symbol) => `-${symbols[symbol] ?? symbol.codePointAt(0)?.toString(16)}-`);
  // A folder's name can hold 255 bytes.
  return Array.from(spelled.split("-").filter(Boolean).join("-")).slice(0, 60).join("") || "dash";
}

/** Reads `tags: [a, b]` or `tags: a, b`. */
export function tagsOf({ data: { tags } }: Kastro.Entry): Tag[] {
  const given: unknown[] = typeof tags === "string" ? tags.split(",") : [tags].flat();
  const found = new Map<string, Tag>();
  for (const item of given) {
    const name = typeof item === "string" ? item.trim() : "";
    const slug = name && slugOf(name);
    if (slug && !found.has(slug)) found.set(slug, { name, slug });
  }
  return [...found.values()];
}

/** Returns each tag with its posts, the largest first. A tag is spelled as its first post has it. */
export function groupByTag(posts: Kastro.Entry[]): (Tag & { posts: Kastro.Entry[] })[] {
  const groups = new Map<string, Tag & { posts: Kastro.Entry[] }>();
  for (const post of posts) {
    for (const tag of tagsOf(post)) {
      const group = groups.get(tag.slug) ?? { ...tag, posts: [] };
      groups.set(tag.slug, group);
      group.posts.push(post);
    }
  }
  return [...groups.values()].sort((a, b) => b.posts.length - a.posts.length || (a.slug < b.slug ? -1 : 1));
}
