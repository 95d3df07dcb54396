// All that a script may import. Every byte here ships, and a property whose name ends
// in an underscore gets a shorter one.

export { attribute, className, choose, cssText, listen, listenAll, property, rawHTML, style, toggle, worded, words } from "./attributes";
export { branch, builtKeyedList, builtList, fill, rebind, remember, replace, restore, restoreComponent, restoreTag } from "./built";
export { append, before, clone, cloneSVG, component, fragment } from "./children";
export { createContext, provide, providerOf, useContext } from "./context";
export { Image, dynamic, element, spread, withImages } from "./dynamic";
export { For, keyedList, list, otherwise } from "./list";
export { batch, builtComputed, computed, effect, mounted, signal, stoppable } from "./signals";
export { speak } from "./values";
