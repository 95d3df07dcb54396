import { getCollection, render } from "kastro/content";
import Layout from "../../Layout.jsx";
import Related from "../../Related.jsx";

export const getStaticPaths = async () =>
  (await getCollection("blog")).map((post) => ({ params: { id: post.id }, props: { post } }));

export default async ({ post }) => {
  const { Content } = await render(post);
  return (
    <Layout title={post.data.title}>
      <time>{post.data.date.toISOString().slice(0, 10)}</time>
      <Content />
      <Related post={post} />
    </Layout>
  );
};
