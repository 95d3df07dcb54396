import "../site.css";

interface Props {
  title: string;
  children: Kastro.Child;
}

export default function Layout({ title, children }: Props) {
  return (
    <html>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
      </head>
      <body>
        <nav>
          <a href={import.meta.env.BASE_URL}>All widgets</a>
        </nav>
        <main>
          <h1>{title}</h1>
          {children}
        </main>
      </body>
    </html>
  );
}
