import _ from "lodash";
export default () => [_.groupBy([{ t: "a" }, { t: "b" }], "t"), _.kebabCase("Crème Brûlée"), _.template("<%- a %>")({ a: "<" }), _.cloneDeep(Buffer.from("a")), _.isBuffer(Buffer.alloc(1)), _.isTypedArray(new Uint8Array())];
