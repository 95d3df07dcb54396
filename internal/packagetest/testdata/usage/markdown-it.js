import MarkdownIt from "markdown-it";
import footnote from "markdown-it-footnote";
// set-up
const md = new MarkdownIt({ linkify: true, typographer: true }).use(footnote).disable("image");
md.renderer.rules.link_open = (tokens, index, options, env, self) => {
  tokens[index].attrSet("rel", "noopener");
  return self.renderToken(tokens, index, options);
};
let notes = 0;
// use
log(md.render(`"See" https://example.com ![x](y)[^a]\n\n[^a]: Note ${++notes}`));
// markup
md.renderInline("(c) [home](/)")
