import * as yaml from "js-yaml";
export default () => [yaml.load("a: &x [1, 2.5, null]\nb: *x\nc: |\n  text\n"), yaml.dump({ list: [{ a: "yes" }], long: "word ".repeat(30) })];
