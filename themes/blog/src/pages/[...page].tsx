import Layout from "../components/Layout";
import PostList from "../components/PostList";
import { allPosts, pageSize, siteTitle } from "../theme/posts";
import { setting } from "../theme/settings";
import { word } from "../theme/words";

export async function getStaticPaths({ paginate }: Kastro.PathsContext) {
  return paginate(await allPosts(), { pageSize: pageSize() });
}

export default function Home({ page }: { page: Kastro.Page }) {
  const number = page.currentPage > 1 ? word("page", page.currentPage) : undefined;
  const lead = number ?? setting("description");
  return (
    <Layout title={number}>
      <header class="page-header">
        <h1>{number ? word("posts") : (setting("headline") ?? siteTitle())}</h1>
        {lead && <p class="lead" dir="auto">{lead}</p>}
      </header>
      <PostList page={page} />
    </Layout>
  );
}
