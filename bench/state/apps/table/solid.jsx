import { For, batch, createSelector, createSignal } from "solid-js";
import { makeRows } from "./labels.js";

export default function App() {
  const [rows, setRows] = createSignal([]);
  const [selected, setSelected] = createSignal(0);
  const isSelected = createSelector(selected);
  const more = () => makeRows((id, text) => {
    const [label, setLabel] = createSignal(text);
    return { id, label, setLabel };
  });
  const update = () => batch(() => rows().forEach((row, index) => index % 10 || row.setLabel(row.label() + " !")));
  const swap = () => rows()[998] && setRows(rows().with(1, rows()[998]).with(998, rows()[1]));
  const line = (row) => (
    <tr class={isSelected(row.id) ? "selected" : ""}>
      <td>{row.id}</td>
      <td><a onClick={() => setSelected(row.id)}>{row.label()}</a></td>
      <td><button onClick={() => setRows(rows().filter((other) => other !== row))}>x</button></td>
    </tr>
  );
  return (
    <main>
      <button id="create" onClick={() => setRows(more())}>Create</button>
      <button id="append" onClick={() => setRows([...rows(), ...more()])}>Append</button>
      <button id="update" onClick={update}>Update</button>
      <button id="swap" onClick={swap}>Swap</button>
      <button id="clear" onClick={() => setRows([])}>Clear</button>
      <table><tbody><For each={rows()}>{line}</For></tbody></table>
    </main>
  );
}
