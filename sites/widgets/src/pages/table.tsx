import Layout from "../components/Layout";
import Table from "../components/Table";

const elements = [
  { name: "Gold", symbol: "Au", number: 79 },
  { name: "Carbon", symbol: "C", number: 6 },
  { name: "Iron", symbol: "Fe", number: 26 },
  { name: "Helium", symbol: "He", number: 2 },
  { name: "Fermium", symbol: "Fm", number: 100 },
  { name: "Silver", symbol: "Ag", number: 47 },
];

export default () => (
  <Layout title="Sortable, filterable table">
    <Table
      id="data"
      rows={elements}
      columns={[
        { key: "name", title: "Element" },
        { key: "symbol", title: "Symbol" },
        { key: "number", title: "Atomic number" },
      ]}
    />
  </Layout>
);
