import { For, computed, signal } from "kastro/state";
import Layout from "../Layout.tsx";
import Picture from "../Picture.tsx";
import { add, countOf } from "../cart.ts";
import { type Product, money, pictures, products } from "../catalogue.ts";
import css from "../shop.css";

const orders: Record<string, (a: Product, b: Product) => number> = {
  Featured: (a, b) => a.id - b.id,
  "Lowest price": (a, b) => a.price - b.price,
  "Highest price": (a, b) => b.price - a.price,
  Name: (a, b) => (a.name < b.name ? -1 : 1),
};

function Card({ product }: { product: Product }) {
  const label = (): string => {
    if (product.stock === 0) return "Sold out";
    return countOf(product) > 0 ? `${countOf(product)} in cart` : "Add to cart";
  };
  return (
    <li class={css.card}>
      <Picture product={product} />
      <h2>{product.name}</h2>
      <p>{money(product.price)}</p>
      <button aria-disabled={() => countOf(product) >= product.stock} onClick={() => add(product, 1)}>{label}</button>
    </li>
  );
}

export default function Catalogue() {
  const query = signal("");
  const kind = signal("");
  const inStock = signal(false);
  const order = signal("Featured");
  const matches = (product: Product): boolean =>
    query.value.toLowerCase().split(" ").every((word) => product.name.toLowerCase().includes(word)) &&
    (!kind.value || product.kind === kind.value) &&
    (!inStock.value || product.stock > 0);
  const shown = computed(() => products.filter(matches).sort(orders[order.value]));
  return (
    <Layout title="Everything for the table">
      <search class={css.filters}>
        <label>Search <input id="query" type="search" value={query} onInput={(event) => (query.value = event.currentTarget.value)} /></label>
        <label>
          Kind
          <select id="kind" value={kind} onChange={(event) => (kind.value = event.currentTarget.value)}>
            <option value="">all</option>
            {Object.keys(pictures).map((name) => <option>{name}</option>)}
          </select>
        </label>
        <label>
          Sort by
          <select id="order" value={order} onChange={(event) => (order.value = event.currentTarget.value)}>
            {Object.keys(orders).map((name) => <option>{name}</option>)}
          </select>
        </label>
        <label class={css.check}><input id="stock" type="checkbox" checked={inStock} onChange={(event) => (inStock.value = event.currentTarget.checked)} /> In stock</label>
      </search>
      <p id="found" role="status">{() => shown.value.length} of {products.length} products</p>
      <ul class={css.grid}>
        <For each={shown} fallback={<li class={css.nothing}>Nothing matches. Try fewer words.</li>}>{(product) => <Card product={product} />}</For>
      </ul>
    </Layout>
  );
}
