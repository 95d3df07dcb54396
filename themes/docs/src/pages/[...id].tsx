import { type Entry, getCollection, render } from "kastro/content";

export const getStaticPaths = async () =>
  (await getCollection("docs")).map((entry) => ({ params: { id: entry.id === "index" ? undefined : entry.id }, props: { entry } }));

export default async ({ entry }: { entry: Entry }) => {
  const { Content } = await render(entry);
  return <><title>{entry.title}</title><main><Content /></main></>;
};
