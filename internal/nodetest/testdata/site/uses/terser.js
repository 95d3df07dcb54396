import { minify } from "terser";
export default () => minify("function add(first, second) { return first + second }\nconsole.log(add(1, 2))", { toplevel: true, sourceMap: { url: "inline" } });
