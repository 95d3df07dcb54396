// What the extensions in the folders here may use of the runtime; see modules.extensions.

export { layoutProps } from "./content";
export { attributeValue, describe, isVoid, rawText, text, written } from "./html";
export { isTranslated, translate } from "./i18n";
export { pictures } from "./images";
export { Node, type Props, Template, baseProps } from "./markup";
export { Fault, ask, isObject, onNewPass, page } from "./page";
export { render, renderText } from "./render";
export { pageRenderers } from "./routes";
export { siteModule } from "./site";
