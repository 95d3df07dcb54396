import dom from "kastro/dom";
import Layout from "../components/Layout";

export default function Home() {
  const Count = dom.span("count");
  let count = 0;
  return (
    <Layout title="Home">
      <h1 class="text-3xl font-bold tracking-tight">Hello</h1>
      <p>This is <code>src/pages/index.tsx</code>. Each file in that folder is a page.</p>
      <button class="rounded-lg bg-brand px-4 py-2 text-white hover:bg-brand/90" onClick={() => dom.text.update(Count, `${++count}`)}>
        Clicks: <Count>0</Count>
      </button>
    </Layout>
  );
}
