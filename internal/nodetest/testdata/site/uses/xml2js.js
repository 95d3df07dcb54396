import xml2js from "xml2js";
export default async () => [await xml2js.parseStringPromise(`<a x="1"><b>é</b><b/></a>`), new xml2js.Builder().buildObject({ a: { $: { x: "<" }, b: [1, 2] } })];
