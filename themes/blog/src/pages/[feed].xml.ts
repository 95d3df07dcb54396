import { rss } from "kastro/feed";
import site from "kastro/site";
import { field, summaryOf, titleOf } from "../theme/entries";
import { allPosts, dateOf, siteTitle } from "../theme/posts";
import { setting } from "../theme/settings";
import { tagsOf } from "../theme/tags";

const LENGTH = 20;

/** A feed's links are absolute, so there is none until the site has an address. */
export const getStaticPaths = (): Kastro.Path[] => (site.site ? [{ params: { feed: "rss" } }] : []);

export async function GET(): Promise<Response> {
  const items = (await allPosts()).slice(0, LENGTH).map((post) => ({
    title: titleOf(post),
    link: post.url,
    description: summaryOf(post),
    content: post,
    author: field(post, "author"),
    pubDate: dateOf(post),
    categories: tagsOf(post).map(({ name }) => name),
  }));
  return rss({ title: siteTitle(), description: setting("description") ?? siteTitle(), items });
}
