import { For, batch, computed, signal } from "kastro/state";
import Checkout, { type Order } from "../Checkout.tsx";
import Layout from "../Layout.tsx";
import Picture from "../Picture.tsx";
import { add, countOf, empty, lines, size, total } from "../cart.ts";
import { type Product, money } from "../catalogue.ts";
import css from "../shop.css";

const Line = ({ product }: { product: Product }) => (
  <tr>
    <td><Picture product={product} /></td>
    <th scope="row">{product.name}</th>
    <td class={css.stepper}>
      <button aria-label={`One ${product.name} fewer`} onClick={() => add(product, -1)}>−</button>
      <output>{() => countOf(product)}</output>
      <button aria-label={`One ${product.name} more`} aria-disabled={() => countOf(product) >= product.stock} onClick={() => add(product, 1)}>+</button>
    </td>
    <td>{() => money(product.price * countOf(product))}</td>
  </tr>
);

export default function Cart() {
  const placed = signal<Order | undefined>(undefined);
  // The form is made anew only when this changes, and not for each change of the size.
  const hasLines = computed(() => size.value > 0);
  const place = (order: Order): void =>
    batch(() => {
      placed.value = order;
      empty();
    });
  const thanks = (order: Order) => <p id="thanks">Thank you, {order.name}. Your order will wait at: {order.point.name}. This shop is an example, so nothing is sent to {order.email}.</p>;
  return (
    <Layout title="Your cart">
      <div role="status">{() => (placed.value ? thanks(placed.value) : !hasLines.value && <p id="empty">Your cart is empty. <a href="/">Find something</a>.</p>)}</div>
      <div class={css.columns} hidden={() => !hasLines.value}>
        <table class={css.lines} aria-label="Products">
          <tbody><For each={lines}>{(product) => <Line product={product} />}</For></tbody>
          <tfoot><tr><th scope="row" colspan={3}>Total</th><td id="total">{() => money(total.value)}</td></tr></tfoot>
        </table>
        {() => hasLines.value && <Checkout onOrder={place} />}
      </div>
    </Layout>
  );
}
