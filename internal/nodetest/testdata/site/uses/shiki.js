import { codeToHtml } from "shiki";
export default () => codeToHtml('{ "a": [1, "é😀"] }', { lang: "json", theme: "nord" });
