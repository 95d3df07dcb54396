import site from "kastro/site";
import "../styles/site.css";

export default function Layout({ title, children, Lang }: Kastro.Props<{ title: string; children?: Kastro.Child }>) {
  return (
    <html lang={Lang}>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title} · {site.title}</title>
      </head>
      <body>
        <main>{children}</main>
      </body>
    </html>
  );
}
