<script>
  import { money, products } from "./products.js";

  let counts = $state(JSON.parse(localStorage.cart ?? "{}"));
  const lines = $derived(products.filter(({ name }) => counts[name]));
  const total = $derived(lines.reduce((sum, { name, price }) => sum + price * counts[name], 0));
  const change = (name, by) => (counts[name] = (counts[name] ?? 0) + by);
  $effect(() => void (localStorage.cart = JSON.stringify(counts)));
</script>

<main>
  <ul>{#each products as { name, price }}<li>{name} {money(price)} <button onclick={() => change(name, 1)}>Add</button></li>{/each}</ul>
  <table><tbody>
    {#each lines as { name, price } (name)}
      <tr>
        <th>{name}</th>
        <td><button class="less" onclick={() => change(name, -1)}>-</button><output>{counts[name]}</output><button class="more" onclick={() => change(name, 1)}>+</button></td>
        <td class="sum">{money(price * counts[name])}</td>
      </tr>
    {/each}
  </tbody></table>
  <p id="total">{total ? `Total: ${money(total)}` : "Your cart is empty"}</p>
  <p id="shipping" hidden={!total || total >= 5000}>{money(5000 - total)} more for free shipping</p>
  <button id="empty" disabled={!total} onclick={() => (counts = {})}>Empty</button>
</main>
