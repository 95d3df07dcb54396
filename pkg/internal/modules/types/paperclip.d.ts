// What the declarations of .pc files are made from.

declare namespace Kastro {
  /** The value of a required prop. */
  type Given<Type> = unknown extends Type ? NonNullable<unknown> | null : Exclude<Type, undefined>;

  /** What a prop may be that is bound to an attribute. The tag is "" where a prop can change it. */
  type Bound<Tag extends string, Name extends string, Known = Tag extends TagName ? Attributes<Tag> : OpenAttributes<HTMLElement>> =
    Name extends keyof Known ? (unknown extends Known[Name] ? Unlisted<Name> : Known[Name]) : Unlisted<Name>;

  type Unlisted<Name> = Name extends `on${infer Rest}` ? (Rest extends Capitalize<Rest> ? Handler<HTMLElement> : Value | true) : Value | true;

  /** A preview in a .pc file. */
  interface Frame {
    title: string | undefined;
    width: number | undefined;
    height: number | undefined;
    x: number | undefined;
    y: number | undefined;
    component: () => JSX.Element;
  }
}

declare module "*.pc?previews" {
  const frames: Kastro.Frame[];
  export default frames;
}

// A file with no declaration of its own, such as one with a syntax error, has any export.
declare module "*.pc";
