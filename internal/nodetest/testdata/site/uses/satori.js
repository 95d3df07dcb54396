import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import satori from "satori";
const fonts = [{ name: "Main", data: readFileSync(createRequire(import.meta.url).resolve("katex/dist/fonts/KaTeX_Main-Regular.ttf")) }];
export default () => satori({ type: "div", props: { style: { display: "flex", padding: 8, width: 90, background: "#fed" }, children: "Lines that wrap" } }, { width: 120, height: 80, fonts, embedFont: false });
