// HTML as a tree, in the form of hast: kastro/html, and the config's transforms.

declare namespace Kastro.Html {
  interface Root {
    type: "root";
    children: Child[];
  }

  interface Element {
    type: "element";
    tagName: string;
    properties: Properties;
    children: Child[];
    /** What a `<template>` holds. */
    content?: Root;
  }

  interface Text {
    type: "text";
    value: string;
  }

  interface Comment {
    type: "comment";
    value: string;
  }

  interface Doctype {
    type: "doctype";
  }

  type Child = Element | Text | Comment | Doctype;
  type Node = Root | Child;

  /** Attributes, by names such as `className`, `htmlFor`, `ariaLabel` and `dataUserId`. */
  interface Properties {
    id?: string | undefined;
    href?: string | undefined;
    src?: string | undefined;
    className?: string[] | undefined;
    rel?: string[] | undefined;
    [name: string]: string | number | boolean | null | undefined | (string | number)[];
  }

  /** A node as code may give it: an element needs only its name, and a root may stand for its children. */
  type Input =
    | Text
    | Comment
    | Doctype
    | { type: "root"; children: readonly Input[] }
    | {
        type: "element";
        tagName: string;
        properties?: Record<string, Properties[string] | URL>;
        children?: readonly Input[];
        content?: Input;
      };

  /** The page that a transform of the config is called for. */
  interface Page {
    readonly url: URL;
    readonly lang: Lang;
    /** The file that it is made from, such as "src/content/blog/hello.md". */
    readonly source: string;
  }

  /** A node replaces the one given, `null` removes that, and `undefined` leaves it. */
  type Outcome = Input | null | undefined | void;

  type Visitor<Given = Node> = (node: Given, page: Page) => Outcome | PromiseLike<Outcome>;

  /** An item of the config's `transforms`. */
  type Transform = Visitor | { selector: string; transform: Visitor<Element> };
}

declare module "kastro/html" {
  type Outcome = Kastro.Html.Outcome;
  type One<Result> = ((node: Kastro.Html.Node) => Result) | { selector: string; transform: (node: Kastro.Html.Element) => Result } | false | null | undefined;
  type Transforms<Result> = (One<Result> | readonly One<Result>[])[];
  type Transformed = Kastro.Html.Node | null;

  /** Reads a document if the markup starts like one, and else a fragment. */
  export function htmlToAst(markup: string): Kastro.Html.Root;

  export function astToHtml(tree: Kastro.Html.Input): string;

  /** Returns a changed copy of a tree, or `null` if its top was removed. Once a function returns a promise, so does this. */
  export function transform(tree: Kastro.Html.Input, ...transforms: Transforms<Outcome>): Transformed;
  export function transform(tree: Kastro.Html.Input, ...transforms: Transforms<Outcome | PromiseLike<Outcome>>): Transformed | Promise<Transformed>;

  /** Fills each `{name}` or `{a.b}` in the texts and attributes of a copy. The values stay text. */
  export function interpolate(markup: string, data: object): string;
  export function interpolate(tree: Kastro.Html.Root, data: object): Kastro.Html.Root;
  export function interpolate(tree: Kastro.Html.Input, data: object): Kastro.Html.Node;

  export {};
}
