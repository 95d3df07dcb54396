import katex from "katex";
export default () => katex.renderToString(String.raw`\sqrt{\frac{a}{b^2}}`);
