import { Image } from "kastro/components";
import { type Product, pictures } from "./catalogue.ts";
import css from "./shop.css";

export default ({ product }: { product: Product }) => (
  <div class={css.picture} data-colour={product.colour}>
    <Image src={pictures[product.kind] as Kastro.Image} alt="" />
  </div>
);
