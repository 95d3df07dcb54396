<script>
  import { makeRows } from "./labels.js";

  let rows = $state([]);
  let selected = $state(0);
  const more = () => makeRows((id, label) => ({ id, label }));
  const update = () => rows.forEach((row, index) => index % 10 || (row.label += " !"));
  const swap = () => rows[998] && (rows = rows.with(1, rows[998]).with(998, rows[1]));
</script>

<main>
  <button id="create" onclick={() => (rows = more())}>Create</button>
  <button id="append" onclick={() => (rows = [...rows, ...more()])}>Append</button>
  <button id="update" onclick={update}>Update</button>
  <button id="swap" onclick={swap}>Swap</button>
  <button id="clear" onclick={() => (rows = [])}>Clear</button>
  <table><tbody>
    {#each rows as row (row.id)}
      <tr class={selected === row.id ? "selected" : ""}>
        <td>{row.id}</td>
        <td><a onclick={() => (selected = row.id)}>{row.label}</a></td>
        <td><button onclick={() => (rows = rows.filter((other) => other !== row))}>x</button></td>
      </tr>
    {/each}
  </tbody></table>
</main>
