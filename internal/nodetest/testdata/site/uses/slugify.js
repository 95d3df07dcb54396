import slugify from "slugify";
export default () => slugify("Ünïcode & ♥ Привет", { lower: true, strict: true, locale: "de" });
