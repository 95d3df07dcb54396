import { Marked, marked } from "marked";
// set-up
marked.use({
  breaks: true,
  renderer: {
    heading({ tokens, depth }) {
      return `<h${depth} class="title">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  },
});
const plain = new Marked({ gfm: false });
let text = "# Notes\none\ntwo";
// use
text += " ~~old~~";
log(marked.parse(text), plain.parse(text));
// markup
marked.parseInline("a\n*b*")
