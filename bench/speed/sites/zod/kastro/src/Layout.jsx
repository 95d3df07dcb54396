import { z } from "zod";
import "./style.css";

const menu = [["Home", "/"], ["Start", "/blog/post-1/"], ["About", "/blog/post-2/"], ["Source", "https://example.com/"]];
const Props = z.object({ title: z.string().min(1), keywords: z.string().default("notes") });

export default ({ children, ...props }) => {
  const { title, keywords } = Props.parse(props);
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <title>{title}</title>
        <meta name="keywords" content={keywords} />
      </head>
      <body>
        <nav>{menu.map(([name, url]) => <a href={url}>{name}</a>)}</nav>
        <main><h1>{title}</h1>{children}</main>
        <footer>A generated blog</footer>
      </body>
    </html>
  );
};
