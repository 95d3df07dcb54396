import { languageOf, summaryOf, titleOf } from "../theme/entries";
import { dateOf } from "../theme/posts";
import { tagsOf } from "../theme/tags";
import { word } from "../theme/words";
import Day from "./Day";
import Neighbours from "./Neighbours";
import Tags from "./Tags";

function Item({ post }: { post: Kastro.Entry }) {
  const date = dateOf(post);
  const summary = summaryOf(post);
  return (
    <article>
      {date && <Day date={date} style="short" />}
      <h2 {...languageOf(post)}><a href={post.url}>{titleOf(post)}</a></h2>
      {summary && <p {...languageOf(post)}>{summary}</p>}
      <Tags tags={tagsOf(post)} />
    </article>
  );
}

/** One page of a list of posts. */
export default function PostList({ page: { data, currentPage, url } }: { page: Kastro.Page }) {
  if (data.length === 0) return <p class="empty" dir="auto">{word("empty")}</p>;
  return (
    <>
      <div class="post-list">{data.map((post) => <Item post={post} />)}</div>
      <Neighbours
        before={url.prev ? { label: word("newer"), title: word("page", currentPage - 1), url: url.prev } : undefined}
        after={url.next ? { label: word("older"), title: word("page", currentPage + 1), url: url.next } : undefined}
      />
    </>
  );
}
