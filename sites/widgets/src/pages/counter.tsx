import Counter from "../components/Counter";
import Layout from "../components/Layout";

export default () => (
  <Layout title="Counter">
    <Counter id="count" />
  </Layout>
);
