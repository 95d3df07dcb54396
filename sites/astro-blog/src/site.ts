import { type CollectionEntry, getCollection } from "astro:content";

export const title = "Low Light";
export const description = "Notes on the sky at the ends of the day.";

export async function newestFirst(): Promise<CollectionEntry<"posts">[]> {
  const posts = await getCollection("posts", ({ data }) => !data.draft);
  return posts.sort((a, b) => b.data.date.getTime() - a.data.date.getTime());
}
