import _ from "lodash";
import "./style.css";

const menu = [["Home", "/"], ["Start", "/blog/post-1/"], ["About", "/blog/post-2/"], ["Source", "https://example.com/"]];

export default ({ title, children }) => (
  <html lang="en">
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width" />
      <title>{title}</title>
      <meta name="keywords" content={_.uniq(_.words(title)).join()} />
    </head>
    <body>
      <nav>{menu.map(([name, url]) => <a href={url}>{name}</a>)}</nav>
      <main><h1>{title}</h1>{children}</main>
      <footer>A generated blog</footer>
    </body>
  </html>
);
