import { getCollection } from "kastro/content";
import Layout from "../Layout.jsx";

export default async () => {
  const posts = (await getCollection("blog")).sort((a, b) => b.data.date - a.data.date);
  return (
    <Layout title="Blog">
      <ul>{posts.map((post) => <li><a href={`/blog/${post.id}/`}>{post.data.title}</a></li>)}</ul>
    </Layout>
  );
};
