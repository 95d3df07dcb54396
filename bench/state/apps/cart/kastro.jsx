import { For, effect, signal } from "kastro/state";
import { money, products } from "./products.js";

export default function App() {
  const counts = signal(JSON.parse(localStorage.cart ?? "{}"));
  const lines = () => products.filter(({ name }) => counts.value[name]);
  const total = () => lines().reduce((sum, { name, price }) => sum + price * counts.value[name], 0);
  const change = (name, by) => (counts.value = { ...counts.value, [name]: (counts.value[name] ?? 0) + by });
  effect(() => (localStorage.cart = JSON.stringify(counts.value)));
  const line = ({ name, price }) => (
    <tr>
      <th>{name}</th>
      <td><button class="less" onClick={() => change(name, -1)}>-</button><output>{() => counts.value[name]}</output><button class="more" onClick={() => change(name, 1)}>+</button></td>
      <td class="sum">{() => money(price * counts.value[name])}</td>
    </tr>
  );
  return (
    <main>
      <ul>{products.map(({ name, price }) => <li>{name} {money(price)} <button onClick={() => change(name, 1)}>Add</button></li>)}</ul>
      <table><tbody><For each={lines}>{line}</For></tbody></table>
      <p id="total">{() => (total() ? `Total: ${money(total())}` : "Your cart is empty")}</p>
      <p id="shipping" hidden={() => !total() || total() >= 5000}>{() => money(5000 - total())} more for free shipping</p>
      <button id="empty" disabled={() => !total()} onClick={() => (counts.value = {})}>Empty</button>
    </main>
  );
}
