import Layout from "../../../components/Layout";
import PostList from "../../../components/PostList";
import { allPosts, pageSize } from "../../../theme/posts";
import { groupByTag } from "../../../theme/tags";
import { pageURL } from "../../../theme/urls";
import { word } from "../../../theme/words";

export async function getStaticPaths({ paginate }: Kastro.PathsContext) {
  return groupByTag(await allPosts()).flatMap(({ name, slug, posts }) => paginate(posts, { pageSize: pageSize(), params: { tag: slug }, props: { name } }));
}

export default function Tagged({ name, page }: { name: string; page: Kastro.Page }) {
  return (
    <Layout title={page.currentPage > 1 ? `${name} · ${word("page", page.currentPage)}` : name}>
      <header class="page-header">
        <p class="post-facts"><a href={pageURL("tags")}>{word("tags")}</a></p>
        <h1><bdi>{name}</bdi></h1>
      </header>
      <PostList page={page} />
    </Layout>
  );
}
