import { render } from "kastro/content";
import Day from "../../components/Day";
import Layout from "../../components/Layout";
import Neighbours from "../../components/Neighbours";
import Prose from "../../components/Prose";
import Tags from "../../components/Tags";
import { field, summaryOf, titleOf } from "../../theme/entries";
import { allPosts, dateOf } from "../../theme/posts";
import { tagsOf } from "../../theme/tags";
import { word } from "../../theme/words";

interface Props {
  post: Kastro.Entry;
  /** Nested, since an entry that is itself a prop may take this page for its own. */
  around: Record<"newer" | "older", Kastro.Entry | undefined>;
}

export async function getStaticPaths(): Promise<Kastro.Path<Props>[]> {
  const posts = await allPosts();
  return posts.map((post, i) => ({ params: { id: post.id }, props: { post, around: { newer: posts[i - 1], older: posts[i + 1] } } }));
}

export default async function Post({ post, around: { newer, older } }: Props) {
  const { Content } = await render(post);
  const date = dateOf(post);
  const author = field(post, "author");
  const minutes = post.readingTime;
  const tags = tagsOf(post);
  const head = [
    date && <meta property="article:published_time" content={date.toISOString()} />,
    tags.map(({ name }) => <meta property="article:tag" content={name} />),
  ];
  return (
    <Layout type="article" title={titleOf(post)} description={summaryOf(post)} image={field(post, "image")} head={head}>
      <article class="post">
        <p class="post-facts">
          {date && <Day date={date} style="long" />}
          {author && <span><bdi>{author}</bdi></span>}
          {minutes > 0 && <span><bdi>{word("minutes", minutes)}</bdi></span>}
        </p>
        <Prose entry={post}><Content /></Prose>
        <Tags tags={tags} />
      </article>
      <Neighbours
        before={newer && { label: word("newer"), title: titleOf(newer), url: newer.url }}
        after={older && { label: word("older"), title: titleOf(older), url: older.url }}
      />
    </Layout>
  );
}
