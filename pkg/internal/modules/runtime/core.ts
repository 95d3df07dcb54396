// "kastro:core": what a native module with a script of its own may use of the runtime; see modules.Set.

export { contentModule, layoutProps } from "./content/entries";
export { NotData, pack, references, unpack } from "./content/data";
export { bodyComponent, bodyMark } from "./content/bodies";
export { attributeValue, describe, isVoid, rawText, text, written } from "./render/html";
export { isTranslated, translate, untranslated } from "./render/i18n";
export { type Picture, pictures } from "./values/kinds";
export { importModule } from "./loader/loader";
export { Node, type Props, Template, baseProps } from "./values/markup";
export { type Dialect, Fault, ask, askAndReport, depend, isObject, onNewPass, page } from "./page";
export { render, renderText } from "./render/render";
export { pageRenderers } from "./routes/routes";
export { type Schema, fieldOf } from "./content/schemas";
export { siteModule } from "./content/site";
