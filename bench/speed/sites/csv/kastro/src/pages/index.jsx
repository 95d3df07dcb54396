import Layout from "../Layout.jsx";
import rows from "../rows.csv";

export default () => (
  <Layout title="Rows">
    <ul>{rows.map((row) => <li><a href={`/blog/${row.id}/`}>{row.title}</a></li>)}</ul>
  </Layout>
);
