// What the extensions in the folders here may use of the runtime; see modules.extensions.

export { describe, text } from "./html";
export { Node, type Props, Template, baseProps } from "./markup";
export { Fault, ask, isObject, onNewPass, page } from "./page";
