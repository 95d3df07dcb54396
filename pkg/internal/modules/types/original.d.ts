// The names that code written for the original Kastro imports. A pattern stands for all of
// "@kimlikdao/", "@kimlikdao/lib/" and "/lib/", since a declaration cannot start with a slash.

declare module "*/util/dom" {
  import dom = require("kastro/dom");
  export = dom;
}

declare module "*/util/dom.js" {
  import dom = require("kastro/dom");
  export = dom;
}

declare module "*/util/i18n" {
  export * from "kastro/i18n";
  export { default } from "kastro/i18n";
}

declare module "*/util/i18n.js" {
  export * from "kastro/i18n";
  export { default } from "kastro/i18n";
}

declare module "*/kastro/stylesheet" {
  export * from "kastro/css";
  export { default } from "kastro/css";
}

declare module "*/kastro/stylesheet.js" {
  export * from "kastro/css";
  export { default } from "kastro/css";
}

declare module "*/kastro/Switch" {
  export { Switch, Switch as default } from "kastro/components";
}

declare module "*/kastro/Switch.jsx" {
  export { Switch, Switch as default } from "kastro/components";
}

declare module "*/kastro/KeyedSwitch" {
  export { KeyedSwitch, KeyedSwitch as default } from "kastro/components";
}

declare module "*/kastro/KeyedSwitch.jsx" {
  export { KeyedSwitch, KeyedSwitch as default } from "kastro/components";
}

declare module "*/kastro/Router" {
  export { Router, Router as default } from "kastro/components";
}

declare module "*/kastro/Router.jsx" {
  export { Router, Router as default } from "kastro/components";
}

declare module "*/kastro/dom" {
  import dom = require("kastro/dom");
  export = dom;
}

declare module "*/kastro/dom.js" {
  import dom = require("kastro/dom");
  export = dom;
}

declare module "*/kastro/StyleSheet" {
  export * from "kastro/css";
  export { default } from "kastro/css";
}

declare module "*/kastro/StyleSheet.js" {
  export * from "kastro/css";
  export { default } from "kastro/css";
}

declare module "*/kastro/Image" {
  export { Image, Image as default } from "kastro/components";
  export function url(id: string): string;
}
