import { getCollection } from "kastro/content";
import site from "kastro/site";
import { setting } from "./settings";
import { word } from "./words";

export const siteTitle = (): string => setting("title") || site.title || word("blog");

export function pageSize(): number {
  const size = site.params.pageSize ?? 10;
  if (typeof size === "number" && Number.isInteger(size) && size > 0) return size;
  throw new Error("params.pageSize in the config must be a whole number of 1 or more");
}

export function dateOf({ data }: Kastro.Entry): Date | undefined {
  const date = data.date ?? data.pubDate;
  return date instanceof Date ? date : undefined;
}

/** Returns the posts from the newest to the oldest, and then those with no date. It is for lists, not for each post's page. */
export async function allPosts(): Promise<Kastro.Entry[]> {
  const posts = await getCollection("blog", (entry) => /\.(mdx?|markdown)$/i.test(entry.filePath));
  const timed = posts.map((post) => ({ post, time: dateOf(post)?.getTime() ?? -Number.MAX_VALUE }));
  return timed.sort((a, b) => b.time - a.time).map(({ post }) => post);
}
