import Layout from "../../Layout.jsx";
import rows from "../../rows.json";

export const getStaticPaths = () => rows.map((row) => ({ params: { id: row.id }, props: { row } }));

export default ({ row }) => (
  <Layout title={row.title}>
    <p>{row.text}</p>
    <p>{row.ending}</p>
  </Layout>
);
