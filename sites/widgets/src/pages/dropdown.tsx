import Dropdown from "../components/Dropdown";
import Layout from "../components/Layout";
import { widgets } from "../widgets";

export default () => (
  <Layout title="Dropdown">
    <Dropdown id="menu" label="Go to" links={widgets} />
  </Layout>
);
