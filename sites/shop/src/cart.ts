// The cart, which every page shares, and other tabs too.
import { computed, effect, signal } from "kastro/state";
import { type Product, products } from "./catalogue.ts";

type Counts = Record<number, number>;

/** A visitor's storage may hold anything, or be shut. */
function load(): Counts {
  try {
    const saved = JSON.parse(localStorage.cart ?? "{}") as Counts;
    return Object.fromEntries(products.filter(({ id }) => Number.isInteger(saved[id])).map(({ id, stock }) => [id, Math.min(saved[id] as number, stock)]));
  } catch {
    return {};
  }
}

const counts = signal<Counts>({});
counts.value = load();
addEventListener("storage", () => (counts.value = load()));
effect(() => {
  localStorage.cart = JSON.stringify(counts.value);
});

export const countOf = ({ id }: Product): number => counts.value[id] ?? 0;
export const lines = computed(() => products.filter((product) => countOf(product) > 0));
export const size = computed(() => lines.value.reduce((sum, product) => sum + countOf(product), 0));
export const total = computed(() => lines.value.reduce((sum, product) => sum + product.price * countOf(product), 0));

export function add(product: Product, more: number): void {
  const { [product.id]: had = 0, ...others } = counts.value;
  const count = Math.min(had + more, product.stock);
  counts.value = count > 0 ? { ...others, [product.id]: count } : others;
}

export function empty(): void {
  counts.value = {};
}
