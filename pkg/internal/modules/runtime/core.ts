// What the extensions in the folders here may use of the runtime; see modules.extensions.

export { contentModule, layoutProps } from "./content/entries";
export { NotData, pack, unpack } from "./content/data";
export { type Lazy, type Rest, documentOf, withDocument } from "./content/documents";
export { attributeValue, describe, isVoid, rawText, text, written } from "./render/html";
export { isTranslated, translate } from "./render/i18n";
export { type Picture, pictures } from "./values/kinds";
export { importModule } from "./loader/loader";
export { Node, type Props, Template, baseProps } from "./values/markup";
export { imageMetadata } from "./assets/metadata";
export { Fault, ask, askAndReport, depend, isObject, onNewPass, page } from "./page";
export { render, renderText } from "./render/render";
export { pageRenderers } from "./routes/routes";
export { type Schema, fieldOf } from "./content/schemas";
export { siteModule } from "./content/site";
