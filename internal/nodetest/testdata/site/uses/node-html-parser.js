import { parse } from "node-html-parser";
export default () => ((root) => [root.querySelectorAll("h2[id]").map((h) => [h.id, h.text]), root.structuredText])(parse("<h2 id=a>A &eacute;</h2><p>b<br>c"));
