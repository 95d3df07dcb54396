import { advice, anchors, tokenChips } from "./transforms";

export default { languages: ["en"], transforms: [anchors, advice, tokenChips] } satisfies Kastro.Config;
