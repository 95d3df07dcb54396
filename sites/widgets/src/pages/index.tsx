import Layout from "../components/Layout";
import { widgets } from "../widgets";

export default () => (
  <Layout title="Widgets">
    <ul>
      {widgets.map(({ title, href }) => (
        <li>
          <a href={href}>{title}</a>
        </li>
      ))}
    </ul>
  </Layout>
);
