import { XMLBuilder, XMLParser } from "fast-xml-parser";
export default () => [new XMLParser({ ignoreAttributes: false }).parse(Buffer.from(`<a x="1"><b>2</b><b>&lt;</b></a>`)), new XMLBuilder({ format: true }).build({ a: { b: [1, "&"] } })];
