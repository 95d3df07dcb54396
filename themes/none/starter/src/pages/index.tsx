import dom from "kastro/dom";
import Layout from "../components/Layout";

export default function Home() {
  // Nothing is reactive: a handler changes the page itself.
  const Count = dom.span("count");
  let count = 0;
  return (
    <Layout title="Home">
      <h1>Hello</h1>
      <p>This is <code>src/pages/index.tsx</code>. Each file in that folder is a page.</p>
      <button onClick={() => dom.text.update(Count, `${++count}`)}>Clicks: <Count>0</Count></button>
    </Layout>
  );
}
