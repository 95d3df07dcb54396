import Prism from "prismjs";
import "prismjs/components/prism-python";
import "prismjs/components/prism-json";
// set-up
Prism.languages.insertBefore("python", "keyword", { todo: /\bTODO\b/ });
Prism.hooks.add("wrap", (token) => {
  token.attributes.title = token.type;
});
let line = 0;
// use
log(Prism.highlight(`def f(): TODO ${++line}`, Prism.languages.python, "python"), Prism.highlight("[true]", Prism.languages.json, "json"));
// markup
Prism.highlight("TODO", Prism.languages.python, "python")
