import { getCollection } from "kastro/content";

export interface Product {
  id: number;
  name: string;
  kind: string;
  colour: string;
  /** In cents. */
  price: number;
  stock: number;
}

// What a list shows in the browser ships whole, so these are the fields alone and not the entries.
export const products = (await getCollection("products")).map(({ id, data }): Product => ({ ...data, id: Number(id) })).toSorted((a, b) => a.id - b.id);

const files = import.meta.glob<Kastro.Image>("./pictures/*.svg", { eager: true, import: "default" });
export const pictures = Object.fromEntries(Object.entries(files).map(([path, picture]) => [path.slice("./pictures/".length, -".svg".length), picture]));

export const money = (cents: number): string => `$${(cents / 100).toFixed(2)}`;
