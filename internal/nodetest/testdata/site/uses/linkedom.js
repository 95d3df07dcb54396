import { parseHTML } from "linkedom";
export default () => {
  const { document } = parseHTML("<html><body><p class=a>x &amp; y</p></body></html>");
  document.querySelector("p.a").append(Object.assign(document.createElement("b"), { textContent: "<z>" }));
  return document.toString();
};
