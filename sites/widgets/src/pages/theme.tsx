import Layout from "../components/Layout";
import ThemeToggle from "../components/ThemeToggle";

export default () => (
  <Layout title="Theme toggle">
    <ThemeToggle id="theme" />
  </Layout>
);
