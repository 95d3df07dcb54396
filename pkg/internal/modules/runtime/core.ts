// What the extensions in the folders here may use of the runtime; see modules.extensions.

export { contentModule, layoutProps } from "./content";
export { NotData, pack, unpack } from "./data";
export { type Lazy, type Rest, askOnAssets, documentOf, withDocument } from "./documents";
export { attributeValue, describe, isVoid, rawText, text, written } from "./html";
export { isTranslated, translate } from "./i18n";
export { type Picture, pictures } from "./images";
export { importModule } from "./loader";
export { Node, type Props, Template, baseProps } from "./markup";
export { imageMetadata } from "./metadata";
export { Fault, ask, isObject, onNewPass, page } from "./page";
export { render, renderText } from "./render";
export { pageRenderers } from "./routes";
export { type Schema, fieldOf } from "./schemas";
export { siteModule } from "./site";
