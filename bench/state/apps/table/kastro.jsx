import { For, batch, signal } from "kastro/state";
import { makeRows } from "./labels.js";

export default function App() {
  const rows = signal([]);
  const selected = signal(0);
  const more = () => makeRows((id, label) => ({ id, label: signal(label) }));
  const update = () => batch(() => rows.value.forEach((row, index) => index % 10 || (row.label.value += " !")));
  const swap = () => rows.value[998] && (rows.value = rows.value.with(1, rows.value[998]).with(998, rows.value[1]));
  const line = (row) => (
    <tr class={() => (selected.value === row.id ? "selected" : "")}>
      <td>{row.id}</td>
      <td><a onClick={() => (selected.value = row.id)}>{row.label}</a></td>
      <td><button onClick={() => (rows.value = rows.value.filter((other) => other !== row))}>x</button></td>
    </tr>
  );
  return (
    <main>
      <button id="create" onClick={() => (rows.value = more())}>Create</button>
      <button id="append" onClick={() => (rows.value = [...rows.value, ...more()])}>Append</button>
      <button id="update" onClick={update}>Update</button>
      <button id="swap" onClick={swap}>Swap</button>
      <button id="clear" onClick={() => (rows.value = [])}>Clear</button>
      <table><tbody><For each={rows}>{line}</For></tbody></table>
    </main>
  );
}
