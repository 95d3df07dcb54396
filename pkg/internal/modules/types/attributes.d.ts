// The attributes of elements. They are derived from the properties that lib.dom gives
// each element, so they grow with TypeScript. The lists here are the exceptions.

declare namespace Kastro {
  type TagName = keyof HTMLElementTagNameMap | keyof SVGElementTagNameMap | keyof MathMLElementTagNameMap;

  /** The element that a tag makes. HTML wins where SVG has a tag of the same name. */
  type ElementOf<Tag extends TagName> = Tag extends keyof HTMLElementTagNameMap
    ? HTMLElementTagNameMap[Tag]
    : (SVGElementTagNameMap & MathMLElementTagNameMap)[Exclude<Tag, keyof HTMLElementTagNameMap>];

  /** The attributes of a tag, as in `Kastro.Attributes<"button">`. */
  type Attributes<Tag extends TagName> = Tag extends keyof HTMLElementTagNameMap ? HTMLAttributes<Tag> : OpenAttributes<ElementOf<Tag>>;

  /** For SVG, MathML and custom elements, whose properties do not tell their attributes. */
  type OpenAttributes<E> = CommonAttributes & Handlers<E> & { [attribute: string]: unknown };

  type KnownElements = { [Tag in TagName]: Attributes<Tag> };

  /** These leave an attribute out. */
  type Absent = false | null | undefined;

  /** An element from kastro/dom stands for its id, and an image for its address. */
  type Value = Text | number | bigint | URL | Date | Element | Image<never> | readonly (string | number | Element | Absent)[] | Absent;

  type Class = Text | 0 | Absent | readonly Class[] | ClassSignal | (() => Class) | { readonly [name: string]: Bindable<boolean | number | string | null | undefined> };

  /** A number gets `px`, unless the property takes a bare number. */
  type Style = {
    [Name in keyof CSSStyleDeclaration as Name extends string ? (CSSStyleDeclaration[Name] extends string ? Name : never) : never]?: Bindable<Text | number | Absent>;
  } & { [hyphenated: `${string}-${string}`]: Bindable<Text | number | Absent> };

  interface CommonAttributes {
    children?: Child;
    /** Names a pane of a KeyedSwitch. It is not written to the page. */
    key?: string | number;
    id?: Bindable<Id | Element | Absent>;
    class?: Class;
    className?: Class;
    style?: Bindable<Text | Style | Absent>;
    /** Short for `display:none`. */
    nodisplay?: Bindable<boolean | null>;
    /** Short for `opacity:0`. */
    noshow?: Bindable<boolean | null>;
    /** Markup that is written as it is, without escaping. */
    "set:html"?: Bindable<Text | null>;
    dangerouslySetInnerHTML?: { __html: Text };
    /** An element from kastro/dom, which this one opens and closes. */
    controlsDropdown?: Element | null;
  }

  type HTMLAttributes<Tag extends keyof HTMLElementTagNameMap> = CommonAttributes &
    Handlers<HTMLElementTagNameMap[Tag]> &
    Spelled<Omit<Reflected<HTMLElementTagNameMap[Tag]>, keyof Unreflected<Tag>> & Unreflected<Tag>>;

  /** Each name in the DOM's spelling, in HTML's and in React's: `srcSet` as well as `srcset`. */
  type Spelled<Types> = {
    [Name in keyof Types & string as Name | (Name extends Renamed ? never : Lowercase<Name> | CamelCase<Name, AttributeWord>)]?: Bindable<Types[Name] | undefined>;
  };

  /** The build renames these, and knows them in one spelling. */
  type Renamed = "htmlFor" | "defaultValue" | "defaultChecked" | "httpEquiv" | "acceptCharset";

  type AttributeWord = "auto" | "char" | "enc" | "formEnc" | "href" | "src" | "spell" | "allowFull" | "imageSrc";

  type CamelCase<Name extends string, Word extends string> = Word extends unknown
    ? Name extends `${Word}${infer Rest}` ? `${Word}${Capitalize<Rest>}` : never
    : never;

  /** The properties that can be set to a plain value, which are mostly attributes too. */
  type Reflected<E> = {
    [Name in keyof E as Name extends keyof Element | StateProperty | number ? never
      : string extends Name ? never
      : E[Name] extends string | number | boolean | null ? (IsWritable<E, Name> extends true ? Name : never)
      : never]-?: ValueFor<NonNullable<E[Name]>>;
  };

  type ValueFor<Property> = string extends Property ? Value
    : Property extends boolean ? boolean | "" | Absent
    : Property extends number ? number | Text | Absent
    : Property | Absent;

  /** Assignability ignores `readonly`; only the identity of two conditional types sees it. */
  type IsWritable<E, Name extends keyof E> =
    (<T>() => T extends Pick<E, Name> ? 1 : 0) extends <T>() => T extends { -readonly [K in keyof Pick<E, Name>]: E[K] } ? 1 : 0 ? true : false;

  /** Properties that no attribute sets. */
  type StateProperty =
    | "innerText" | "outerText" | "text" | "length" | "encoding" | "indeterminate" | "returnValue" | "selectedIndex"
    | "valueAsNumber" | `selection${string}` | "currentTime" | "volume" | "playbackRate" | "defaultPlaybackRate"
    | "defaultMuted" | "defaultSelected" | "preservesPitch" | Exclude<keyof URL, "href">;

  /** Attributes that have no such property, or that take other values than it does. */
  type Unreflected<Tag> = Record<"role" | "slot" | "part" | "exportParts" | "is" | "xmlns" | `item${"Id" | "Prop" | "Ref" | "Type"}`, Value> &
    Record<"popover" | "contentEditable" | "itemScope", Value | true> &
    Record<"draggable" | "spellcheck", boolean | "true" | "false" | Absent> &
    { translate: "yes" | "no" | Absent; autocorrect: "on" | "off" | Absent; hidden: boolean | "" | "until-found" | Absent } &
    On<Tag, "button" | "fieldset" | "input" | "object" | "output" | "select" | "textarea", "form"> &
    On<Tag, "button" | "input", "popoverTarget"> &
    On<Tag, "button", "command" | "commandFor"> &
    On<Tag, "input" | "select" | "textarea", "autocomplete"> &
    On<Tag, "input", "list"> &
    On<Tag, "select", "value" | "defaultValue", Value | readonly (string | number)[]> &
    On<Tag, "label" | "output", "for" | "htmlFor"> &
    On<Tag, "meta", "charset" | "property"> &
    On<Tag, "html", "prefix"> &
    On<Tag, "link", "sizes" | "color"> &
    On<Tag, "link" | "script" | "style", "blocking"> &
    On<Tag, "dialog", "closedBy"> &
    On<Tag, "audio" | "video", "controlsList"> &
    On<Tag, "iframe", "sandbox", Value | true> &
    On<Tag, "a" | "area", "download", Value | true> &
    On<Tag, "audio" | "img" | "link" | "script" | "video", "crossOrigin", Value | true>;

  type On<Tag, Tags, Name extends string, Type = Value> = Tag extends Tags ? Record<Name, Type> : unknown;
}
