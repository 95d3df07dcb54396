// kastro/context as the build sees it.

import { Fault, Node, type Props, type Scope, Scoped, page, recipes, replays, resultOf, standsFor } from "kastro:core";

interface Context {
  Provider: (props: Props) => Node;
}

const fallbacks = new WeakMap<object, unknown>();

export function createContext(fallback?: unknown): Context {
  const Provider = ({ value, children }: Props): Node => {
    const scope: Scope = { parent: page.context.scope, provides: { context, value } };
    return new Node(page.context.site, Scoped, { scope, children });
  };
  const context: Context = Object.freeze({ Provider });
  fallbacks.set(context, fallback);
  recipes.set(Provider, () => resultOf("providerOf", context));
  recipes.set(context, () => {
    // The script's bindings need the providers around them from now on.
    const shipped = (page.shippedContexts ??= new Set());
    if (!shipped.has(context)) replays().grew = true;
    shipped.add(context);
    return resultOf("createContext", fallback);
  });
  return context;
}

export function useContext(context: Context): unknown {
  if (!fallbacks.has(context)) throw new Fault("useContext needs a context", "Pass it what createContext returned.");
  if (!page.calling && page.open.length === 0) {
    throw new Fault("useContext cannot tell which component is calling it", "Call it in a statement of its own in the component's body: const theme = useContext(Theme).");
  }
  for (let { scope } = page.context; scope; scope = scope.parent) {
    if (scope.provides?.context === context) return scope.provides.value;
    if (scope.isUnknown) throw new Fault("this component needs its providers, which only the browser knows here", "Have it use nothing that only the build has.");
  }
  return fallbacks.get(context);
}

standsFor(createContext, "createContext");
standsFor(useContext, "useContext");
