import site from "kastro/site";
import { size } from "./cart.ts";
import css from "./shop.css";

export default ({ title, children }: { title: string; children: Kastro.Child }) => (
  <>
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>{title} · {site.title}</title>
    <link rel="icon" href="data:," />
    <header class={css.bar}>
      <a class={css.brand} href="/">{site.title}</a>
      <a href="/cart/">Cart <output id="size" class={css.badge}>{size}</output></a>
    </header>
    <main>
      <h1>{title}</h1>
      {children}
    </main>
  </>
);
