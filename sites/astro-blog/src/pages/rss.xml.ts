import rss from "@astrojs/rss";
import type { APIContext } from "astro";
import { description, newestFirst, title } from "../site";

export async function GET({ site }: APIContext): Promise<Response> {
  const items = (await newestFirst()).map(({ id, data }) => ({ title: data.title, description: data.description, pubDate: data.date, link: `/posts/${id}/` }));
  return rss({ title, description, site: site as URL, items });
}
