import { type Props, fragment } from "./children";
import { type Computation, owner, refresh, untrack } from "./signals";

interface Context {
  Provider: (props: Props) => unknown;
  fallback_: unknown;
}

interface Provision extends Computation {
  context_?: Context;
  provided_?: unknown;
}

/** Calls a function with a context's value in force. */
export const provide = (context: Context, value: unknown, run: () => unknown): unknown => {
  let made: unknown;
  const node: Provision = { run_: () => (made = run()), parent_: owner, context_: context, provided_: value };
  owner.owned_?.push(node);
  untrack(() => (refresh(node).run_ = undefined));
  return made;
};

export const createContext = (fallback: unknown): Context => {
  const context: Context = { fallback_: fallback, Provider: ({ value, children }) => provide(context, value, () => fragment(children)) };
  return context;
};

export const providerOf = (context: Context): Context["Provider"] => context.Provider;

export const useContext = (context: Context): unknown => {
  let node: Provision | undefined = owner;
  while (node && node.context_ !== context) node = node.parent_;
  return node ? node.provided_ : context.fallback_;
};
