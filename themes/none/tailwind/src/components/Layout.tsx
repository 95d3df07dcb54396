import site from "kastro/site";
import "../styles/site.css";

export default function Layout({ title, children, Lang }: Kastro.Props<{ title: string; children?: Kastro.Child }>) {
  return (
    <html lang={Lang}>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title} · {site.title}</title>
      </head>
      <body class="mx-auto max-w-3xl p-6 text-slate-800">
        <main class="space-y-4">{children}</main>
      </body>
    </html>
  );
}
