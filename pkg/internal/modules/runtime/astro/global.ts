// The `Astro` that a component's code sees.

import { Fault, type Props, page, siteModule } from "../core";
import { type Filler, type Fillers, Slots, fillersOf, isGiven } from "./slots";

/** What there is outside a component, as in getStaticPaths. */
class Site {
  get site(): URL | undefined {
    const { site } = siteModule().default as { site?: string };
    return site ? new URL(site) : undefined;
  }

  get generator(): string {
    return "Kastro";
  }
}

class Context extends Site {
  readonly #fillers: Fillers;
  #slots: Slots | undefined;
  #url: URL | undefined;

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

  get params(): Record<string, string> {
    return page.request.path?.params ?? {};
  }

  get url(): URL {
    return (this.#url ??= new URL(page.request.url));
  }

  get request(): Request {
    return new Request(page.request.url);
  }

  redirect(): never {
    throw new Fault("Astro.redirect is not available", "Use `redirects` in the config.");
  }
}

export const outside = (): Site => new Site();

export const context = (props: Props, self: unknown): Context => new Context(props, self);

/** Renders a <slot>. */
export function slot(astro: Context, name: string, fallback: Filler): unknown {
  return (Context.filler(astro, name) ?? fallback)();
}
