import { useState } from "preact/hooks";
import { makeRows } from "./labels.js";

export default function App() {
  const [rows, setRows] = useState([]);
  const [selected, setSelected] = useState(0);
  const more = () => makeRows((id, label) => ({ id, label }));
  const update = () => setRows(rows.map((row, index) => (index % 10 ? row : { ...row, label: row.label + " !" })));
  const swap = () => rows[998] && setRows(rows.with(1, rows[998]).with(998, rows[1]));
  const line = (row) => (
    <tr key={row.id} class={selected === row.id ? "selected" : ""}>
      <td>{row.id}</td>
      <td><a onClick={() => setSelected(row.id)}>{row.label}</a></td>
      <td><button onClick={() => setRows(rows.filter((other) => other !== row))}>x</button></td>
    </tr>
  );
  return (
    <main>
      <button id="create" onClick={() => setRows(more())}>Create</button>
      <button id="append" onClick={() => setRows([...rows, ...more()])}>Append</button>
      <button id="update" onClick={update}>Update</button>
      <button id="swap" onClick={swap}>Swap</button>
      <button id="clear" onClick={() => setRows([])}>Clear</button>
      <table><tbody>{rows.map(line)}</tbody></table>
    </main>
  );
}
