// Using a component from an .astro file: another such, one in JSX, or the name of a tag.

import { Fault, Node, type Props, baseProps, isVoid, pageRenderers } from "kastro:core";
import { answerPage } from "./answer";
import { classes, spread } from "./attributes";
import { child, html, markup } from "./children";
import { type Filler, type Fillers, fillersOf, give } from "./slots";

const defined = new WeakSet<object>();

/** Declares a function to be a lowered .astro file. */
export function define(component: object): void {
  defined.add(component);
  pageRenderers.set(component, answerPage);
}

export function Fragment(props: Props): unknown {
  return fillersOf(props).default?.();
}
defined.add(Fragment);

class Slotted {
  constructor(
    public name: string,
    public filler: Filler,
  ) {}
}

export const slotted = (name: string, filler: Filler): Slotted => new Slotted(name, filler);

/** Adds the value of an expression whose markup names its slots. The rest of it goes to the default one. */
function fill(fillers: Fillers, value: unknown): void {
  if (Array.isArray(value)) value.forEach((item) => fill(fillers, item));
  else if (value instanceof Slotted && value.name !== "default") fillers[value.name] = value.filler;
  else if (value) {
    const before = fillers.default;
    fillers.default = (args) => [before?.(args), value instanceof Slotted ? value.filler(args) : child(value)];
  }
}

function element(tag: string, props: Props, fillers: Fillers): unknown {
  if (!/^[a-z][^\s"'<>/=\0]*$/i.test(tag)) throw new Fault(`${JSON.stringify(tag)} is not a valid tag name`, 'Use a name such as "h2".');
  const opening = `<${tag}${spread(props, tag.includes("-"))}>`;
  const children = Object.values(fillers).map((filler) => filler());
  return isVoid(tag) && children.length === 0 ? html(opening) : markup([opening, children, `</${tag}>`]);
}

/** A JSX component gets the default slot as its children, and the others as props. */
function asProps(given: Props, fillers: Fillers): Props {
  const props = Object.assign(Object.create(baseProps) as Props, given);
  for (const [name, filler] of Object.entries(fillers)) {
    props[name === "default" ? "children" : name.replace(/[-_]([a-z])/g, (_, next: string) => next.toUpperCase())] = filler();
  }
  return props;
}

export function component({ site, tag }: Node, props: Props, fillers: Fillers, ...open: unknown[]): unknown {
  if (open.length > 0) fill(fillers, open);
  if (props["class:list"] !== undefined) {
    props.class = classes(props.class, props["class:list"]);
    delete props["class:list"];
    if (!props.class) delete props.class;
  }
  if (typeof tag === "string") return element(tag, props, fillers);
  return new Node(site, tag, defined.has(tag as object) ? give(props, fillers) : asProps(props, fillers));
}
