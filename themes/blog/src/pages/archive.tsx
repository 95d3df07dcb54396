import Day from "../components/Day";
import Layout from "../components/Layout";
import { languageOf, titleOf } from "../theme/entries";
import { allPosts, dateOf } from "../theme/posts";
import { word } from "../theme/words";

function row(post: Kastro.Entry) {
  const date = dateOf(post);
  return <li><a href={post.url} {...languageOf(post)}>{titleOf(post)}</a> {date && <Day date={date} style="yearless" />}</li>;
}

function byYear(posts: Kastro.Entry[]): Map<number | undefined, Kastro.Entry[]> {
  const years = new Map<number | undefined, Kastro.Entry[]>();
  for (const post of posts) {
    const year = dateOf(post)?.getFullYear();
    if (!years.has(year)) years.set(year, []);
    years.get(year)?.push(post);
  }
  return years;
}

export default async function Archive() {
  const years = byYear(await allPosts());
  return (
    <Layout title={word("archive")}>
      <header class="page-header"><h1>{word("archive")}</h1></header>
      {years.size === 0 && <p class="empty" dir="auto">{word("empty")}</p>}
      {[...years].map(([year, posts]) => (
        <section class="year">
          <h2>{year ?? word("undated")}</h2>
          <ul>{posts.map(row)}</ul>
        </section>
      ))}
    </Layout>
  );
}
