import { advice, anchors, tokenChips } from "./transforms";

export default { languages: ["en"], minify: "full", transforms: [anchors, advice, tokenChips] } satisfies Kastro.Config;
