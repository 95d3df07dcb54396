import Layout from "../components/Layout";
import Tabs from "../components/Tabs";

const tabs = [
  { title: "Green", content: <p>The leaves are heated soon after picking.</p> },
  { title: "Oolong", content: <p>The leaves are left to oxidise in part.</p> },
  { title: "Black", content: <p>The leaves are left to oxidise in full.</p> },
];

export default () => (
  <Layout title="Tabs">
    <Tabs id="tea" label="Kinds of tea" tabs={tabs} />
  </Layout>
);
