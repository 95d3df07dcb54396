import { For, createEffect, createSignal } from "solid-js";
import { money, products } from "./products.js";

export default function App() {
  const [counts, setCounts] = createSignal(JSON.parse(localStorage.cart ?? "{}"));
  const lines = () => products.filter(({ name }) => counts()[name]);
  const total = () => lines().reduce((sum, { name, price }) => sum + price * counts()[name], 0);
  const change = (name, by) => setCounts({ ...counts(), [name]: (counts()[name] ?? 0) + by });
  createEffect(() => (localStorage.cart = JSON.stringify(counts())));
  const line = ({ name, price }) => (
    <tr>
      <th>{name}</th>
      <td><button class="less" onClick={() => change(name, -1)}>-</button><output>{counts()[name]}</output><button class="more" onClick={() => change(name, 1)}>+</button></td>
      <td class="sum">{money(price * counts()[name])}</td>
    </tr>
  );
  return (
    <main>
      <ul>{products.map(({ name, price }) => <li>{name} {money(price)} <button onClick={() => change(name, 1)}>Add</button></li>)}</ul>
      <table><tbody><For each={lines()}>{line}</For></tbody></table>
      <p id="total">{total() ? `Total: ${money(total())}` : "Your cart is empty"}</p>
      <p id="shipping" hidden={!total() || total() >= 5000}>{money(5000 - total())} more for free shipping</p>
      <button id="empty" disabled={!total()} onClick={() => setCounts({})}>Empty</button>
    </main>
  );
}
