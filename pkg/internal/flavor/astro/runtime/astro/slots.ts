// The slots of an .astro component, whoever uses it.

import { Node, type Props, Template, renderText } from "kastro:core";
import { Rendered } from "./children";

/** Makes the content of a slot. `args` are for a function in it. */
export type Filler = (args?: unknown[]) => unknown;
export type Fillers = Record<string, Filler>;

const FILLERS = Symbol("slots");

/** Runs a slot's expressions now, while their variables are as they are here. A second use runs them again. */
function primed(filler: Filler): Filler {
  let first: unknown = filler();
  return (args) => {
    const content = (args ? undefined : first) ?? filler(args);
    first = undefined;
    return content;
  };
}

/** Hands slots over with some props. They do not pass on with a spread. */
export function give(props: Props, fillers: Fillers): Props {
  for (const name in fillers) fillers[name] = primed(fillers[name] as Filler);
  return Object.defineProperty(props, FILLERS, { value: fillers });
}

export function isGiven(props: Props): boolean {
  return FILLERS in props;
}

/** Returns the slots that some props stand for. From JSX, a child names its slot with `slot`. */
export function fillersOf(props: Props): Fillers {
  const given = Reflect.get(props, FILLERS) as Fillers | undefined;
  if (given) return given;
  const groups = new Map<string, unknown[]>();
  for (let item of [props.children].flat(Infinity)) {
    if (item === undefined || item === null || typeof item === "boolean") continue;
    let name = "default";
    if (item instanceof Node && typeof item.props.slot === "string") {
      name = item.props.slot;
      if (typeof item.tag === "string") item = new Node(item.site, item.tag, { ...item.props, slot: undefined });
    }
    groups.set(name, groups.get(name) ?? []).get(name)?.push(item);
  }
  const fillers = Object.create(null) as Fillers;
  for (const [name, items] of groups) {
    if (items.some((item) => typeof item !== "string" || item.trim())) {
      fillers[name] = (args = []) => items.map((item) => (typeof item === "function" ? (item(...args) as unknown) : item));
    }
  }
  return fillers;
}

/** Astro.slots. */
export class Slots {
  readonly #fillers: Fillers;

  constructor(fillers: Fillers) {
    this.#fillers = fillers;
    for (const name of Object.keys(fillers)) {
      if (!(name in this)) Object.defineProperty(this, name, { value: true, enumerable: true });
    }
  }

  has(name: string): boolean {
    return name in this.#fillers;
  }

  async render(name: string, args: unknown[] = []): Promise<unknown> {
    const filler = this.#fillers[name];
    if (!filler) return undefined;
    const text = await renderText(new Template(-1, ["", filler(args.length > 0 ? args : undefined), ""]));
    return args.length > 0 ? new Rendered(text) : text;
  }
}
