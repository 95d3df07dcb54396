// What a lowered .astro file calls; see package astro.

import * as answer from "./answer";
import * as attributes from "./attributes";
import * as children from "./children";
import * as components from "./components";
import * as global from "./global";

export const callEndpoint = answer.callEndpoint;
export const attribute = attributes.attribute;
export const classes = attributes.classes;
export const constants = attributes.constants;
export const spread = attributes.spread;
export const styles = attributes.styles;
export const variables = attributes.variables;
export const markup = children.markup;
export const raw = children.raw;
export const Fragment = components.Fragment;
export const component = components.component;
export const define = components.define;
export const slotted = components.slotted;
export const context = global.context;
export const outside = global.outside;
export const slot = global.slot;
