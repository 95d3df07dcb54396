import { getCollection } from "kastro/content";

export default async ({ post }) => {
  const related = (await getCollection("blog"))
    .filter((other) => other.id !== post.id && other.data.tags.some((tag) => post.data.tags.includes(tag)))
    .slice(0, 5);
  return <aside>{related.map((other) => <a href={`/blog/${other.id}/`}>{other.data.title}</a>)}</aside>;
};
