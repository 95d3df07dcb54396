import Layout from "../../components/Layout";
import Tags from "../../components/Tags";
import { allPosts } from "../../theme/posts";
import { groupByTag } from "../../theme/tags";
import { word } from "../../theme/words";

export default async function AllTags() {
  const tags = groupByTag(await allPosts());
  return (
    <Layout title={word("tags")}>
      <header class="page-header"><h1>{word("tags")}</h1></header>
      {tags.length > 0 ? <div class="all-tags"><Tags tags={tags} /></div> : <p class="empty" dir="auto">{word("noTags")}</p>}
    </Layout>
  );
}
