// The `Astro` that a component's code sees.

import type { Props } from "kastro:core";
import { type Filler, type Fillers, Slots, fillersOf, isGiven } from "./slots";
import { Site, Visit } from "./visit";

class Context extends Visit {
  readonly #fillers: Fillers;
  #slots: Slots | undefined;

  constructor(
    public props: Props,
    public self: unknown,
  ) {
    super();
    this.#fillers = fillersOf(props);
    if (!isGiven(props)) {
      this.props = { ...props };
      delete this.props.children;
    }
  }

  static filler(context: Context, name: string): Filler | undefined {
    return context.#fillers[name];
  }

  get slots(): Slots {
    return (this.#slots ??= new Slots(this.#fillers));
  }
}

export const outside = (): Site => new Site();

export const context = (props: Props, self: unknown): Context => new Context(props, self);

/** Renders a <slot>. */
export function slot(astro: Context, name: string, fallback: Filler): unknown {
  return (Context.filler(astro, name) ?? fallback)();
}
