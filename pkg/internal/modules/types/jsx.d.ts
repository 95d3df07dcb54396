// What may be a tag, and which props a parent must pass to it.

declare namespace JSX {
  /** Markup. It is a node only where the browser evaluates it; the build can just pass it on, or place it. */
  interface Element extends Node {
    readonly [Symbol.toStringTag]: "markup";
  }

  type ElementType = string | ((props: never) => Kastro.Child | void | Promise<void>) | (new (props: never) => object);

  interface ElementChildrenAttribute {
    children: unknown;
  }

  type LibraryManagedAttributes<Tag, Declared> = Tag extends globalThis.Element | Kastro.TakesPropsAsGiven
    ? Declared
    : Kastro.Passed<Kastro.PropsOf<Tag, Declared>> & {
        key?: string | number;
        Lang?: Kastro.Lang;
        /** A variable or a property, which is assigned the component's `this`. */
        instance?: Kastro.InstanceOf<Tag> | null;
      };

  interface IntrinsicElements extends Kastro.KnownElements {
    [custom: `${string}-${string}`]: Kastro.OpenAttributes<HTMLElement>;
  }
}

declare namespace Kastro {
  /** Marks a component that has a `key` of its own. */
  interface TakesPropsAsGiven {
    readonly [Symbol.species]: "props as given";
  }

  /** A class without a constructor declares its props on `props` or on `render`. */
  type PropsOf<Tag, Declared> = Tag extends new () => infer Instance
    ? Instance extends { props: infer Own } | { render(props: infer Own): unknown }
      ? unknown extends Declared ? Own : Declared
      : Declared
    : Declared;

  /** On a site with several languages, a translated prop arrives as the value for one. */
  type Passed<Declared> = {
    [Name in keyof Declared as Exclude<Name, "Lang">]: Languages extends [string] ? Declared[Name] : Declared[Name] | Translated<Declared[Name]>;
  };

  /** Partial, so that the parent may declare only the members that it uses. */
  type InstanceOf<Tag> = Tag extends new (props: never) => infer Instance
    ? Partial<Instance>
    : unknown extends ThisParameterType<Tag> ? unknown : Partial<ThisParameterType<Tag>>;
}
