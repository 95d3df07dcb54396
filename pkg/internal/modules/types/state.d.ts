// kastro/state and kastro/context.

declare namespace Kastro {
  /** A signal or a computed. */
  interface ReadonlySignal<T> {
    /** A binding, a computed or an effect that reads this runs again when it changes. */
    readonly value: T;
    /** Returns the value without following it. */
    peek(): T;
  }

  interface Signal<T> extends ReadonlySignal<T> {
    value: T;
  }

  /** A value that the page keeps current. */
  type Binding<T> = ReadonlySignal<T> | (() => T);

  /** What an attribute or a prop may be, if it can be bound. */
  type Bindable<T> = T | Binding<T>;

  /** Interfaces, since an alias could not lead back to Child or Class. */
  interface ChildSignal extends ReadonlySignal<Child> {}
  interface ClassSignal extends ReadonlySignal<Class> {}
}

declare module "kastro/state" {
  export type Signal<T> = Kastro.Signal<T>;
  export type ReadonlySignal<T> = Kastro.ReadonlySignal<T>;

  export function signal<T>(value: T): Signal<T>;
  export function signal<T = undefined>(): Signal<T | undefined>;

  /** A value that follows from signals. It is worked out when it is read, and kept until one of them changes. */
  export function computed<T>(fn: () => T): ReadonlySignal<T>;

  /** Runs in the browser only, and again when a signal that it read changes. It may return a clean-up. The result stops it. */
  export function effect(fn: () => unknown): () => void;

  /** Updates the page once, when the function has returned. */
  export function batch<T>(fn: () => T): T;

  export interface ForProps<Item> {
    each: Kastro.Bindable<Iterable<Item> | Kastro.Absent>;
    /** What makes an item the same as before. Without it, that is its identity. */
    key?: (item: Item, index: number) => unknown;
    /** What to show while the list is empty. */
    fallback?: Kastro.Child;
    children: (item: Item, index: number) => Kastro.Child;
  }

  /** Renders a row for each item. A row whose key stays keeps its elements. */
  export const For: (<Item>(props: ForProps<Item>) => JSX.Element) & Kastro.TakesPropsAsGiven;
}

declare module "kastro/context" {
  export interface Context<T> {
    readonly Provider: (props: { value: T; children?: Kastro.Child }) => JSX.Element;
  }

  export function createContext<T>(fallback: T): Context<T>;
  export function createContext<T = undefined>(): Context<T | undefined>;

  /** Returns the value of the nearest Provider around the component, or else the fallback. */
  export function useContext<T>(context: Context<T>): T;
}
