import Prism from "prismjs";
import loadLanguages from "prismjs/components/index.js";
loadLanguages(["tsx", "python"]);
export default () => [Prism.highlight("const a: number = <b/>", Prism.languages.tsx, "tsx"), Prism.highlight("def f(): pass", Prism.languages.python, "python")];
