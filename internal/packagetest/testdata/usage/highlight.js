import hljs from "highlight.js/lib/core";
import javascript from "highlight.js/lib/languages/javascript";
import python from "highlight.js/lib/languages/python";
// set-up
hljs.registerLanguage("javascript", javascript);
hljs.registerLanguage("python", python);
hljs.registerAliases("snake", { languageName: "python" });
hljs.configure({ classPrefix: "code-" });
let line = 0;
// use
log(hljs.highlight(`def f(): return ${++line}`, { language: "snake" }).value, hljs.listLanguages().join());
const block = document.createElement("code");
block.className = "language-js";
block.textContent = "const a = 1";
hljs.highlightElement(block);
log(block.innerHTML);
// markup
hljs.highlight("let x", { language: "js" }).value
