// Signals keep no subscribers. What must follow them is in one tree, and a write walks that
// from the top, running each computation that read something newer than its last check. So a
// branch is updated before what is in it, and what leaves the tree is simply garbage.

export interface Computation {
  run_?: (() => unknown) | undefined;
  value_?: unknown;
  /** What it read when it last ran. */
  sources_?: Computation[];
  /** What it made when it last ran. */
  owned_?: Computation[];
  parent_?: Computation;
  /** The clock when it was last known to be current, and when its value last changed. */
  checked_?: number;
  changed_?: number;
  isEffect_?: boolean;
  cleanUp_?: unknown;
  /** Of a row: the state that it made, and that which its last run left; see keep. */
  state_?: State[];
  spare_?: State[] | undefined;
}

/** The component that made some state, the value or the tag that it was made from, and the state itself. */
export type State = [maker: unknown, initial: unknown, made: unknown];

export type Signal<T = unknown> = (() => T) & Computation & { value: T; peek: () => T; toJSON: () => T };

/** Counts the writes. */
let clock = 0;
let flushed = 0;
const root: Computation = { owned_: [] };
export let owner = root;
/** Collects what is read. While there is one, writes wait for the work in hand to end. */
let sources: Computation[] | undefined;
let effects: Computation[] = [];

const cycle = /* @__PURE__ */ Error("Signal cycle");

/** Runs the clean-ups of a computation, and of all that it owns. */
export const stop = (node: Computation): void => {
  node.owned_?.forEach((child) => {
    child.run_ = undefined;
    stop(child);
  });
  const cleanUp = node.cleanUp_;
  node.cleanUp_ = undefined;
  try {
    if (typeof cleanUp === "function") untrack(cleanUp as () => void);
  } catch (error) {
    reportError(error);
  }
};

/** Brings a computation up to date. One that throws does not keep the others from running. */
export const refresh = (node: Computation): Computation => {
  const since = node.checked_ as number;
  if (node.run_ && since !== clock) {
    node.checked_ = clock;
    if (node.sources_?.some((source) => ((USES.computeds ? refresh(source) : source).changed_ as number) > since) ?? true) {
      const outerOwner = owner;
      const outerSources = sources;
      sources = node.sources_ = [];
      if (USES.effects) stop(node);
      (owner = node).owned_ = [];
      try {
        if (!USES.computeds) node.run_();
        else if (node.value_ !== (node.value_ = node.run_())) node.changed_ = clock;
      } catch (error) {
        reportError(error);
      }
      owner = outerOwner;
      sources = outerSources;
    }
  }
  return node;
};

const visit = (node: Computation): void => {
  if (USES.effects && node.isEffect_) effects.push(node);
  else refresh(node);
  node.owned_?.forEach(visit);
};

/** Updates the page, and then runs the effects, so that each finds the page current. */
const flush = (): void => {
  if (sources) return;
  let rounds = 100;
  for (sources = []; flushed < clock && --rounds; ) {
    flushed = clock;
    visit(root);
    if (USES.effects) {
      for (const node of effects.splice(0)) {
        const before = clock;
        refresh(node);
        if (before < clock) visit(root);
      }
      effects = [];
    }
  }
  sources = undefined;
  if (!rounds) throw cycle;
};

const reading = <T>(fn: () => T, into: Computation[] = []): T => {
  const outer = sources;
  sources = into;
  try {
    return fn();
  } finally {
    sources = outer;
    flush();
  }
};

export const untrack: <T>(fn: () => T) => T = USES.signals ? reading : (fn): ReturnType<typeof fn> => fn();

export const batch = <T>(fn: () => T): T => reading(fn, sources);

/** Runs a function now, and again when what it read changes. */
export const watch = (run: () => unknown, ...beside: Computation[]): void => {
  if (!USES.signals) {
    run();
    return;
  }
  const node = refresh(USES.context ? { run_: run, parent_: owner } : { run_: run });
  if (node.sources_?.[0] ?? node.owned_?.[0] ?? beside[0]) owner.owned_?.push(node, ...beside);
  flush();
};

/** The component whose body is running. */
let maker: unknown;

export const withMaker = <T>(component: unknown, fn: () => T): T => {
  const outer = maker;
  maker = component;
  try {
    return fn();
  } finally {
    maker = outer;
  }
};

/** Gives a row that renders again the state that the same component made from the same value before. */
export const keep = <T>(initial: unknown, made: T): T => {
  const { state_: state, spare_: spare = [] } = owner;
  const index = spare.findIndex((old) => old[0] === maker && old[1] === initial);
  if (index >= 0) made = spare.splice(index, 1)[0]?.[2] as T;
  state?.push([maker, initial, made]);
  return made;
};

/** A signal is the function that reads it, so whatever can bind a function can bind a signal. */
const accessor = <T>(read: () => T, write?: (value: T) => void): Signal<T> => {
  if (USES.peek) (read as Signal<T>).peek = (): T => untrack(read);
  read.toString = (read as Signal<T>).toJSON = read as () => never;
  return Object.defineProperty(read, "value", { get: read, set: write as () => void }) as Signal<T>;
};

export const signal = <T>(value: T): Signal<T> => {
  const self: Signal<T> = accessor(
    () => (sources?.push(self), value),
    (next) => {
      if (next !== value) {
        value = next;
        self.changed_ = ++clock;
        flush();
      }
    },
  );
  return USES.grafts ? keep(value, self) : self;
};

export const computed = <T>(fn: () => T): Signal<T> => {
  let failure: unknown;
  let home: Computation | undefined = owner;
  const self: Signal<T> = accessor(() => {
    sources?.push(self);
    refresh(self);
    if (failure) throw failure;
    return self.value_ as T;
  });
  if (USES.context) self.parent_ = owner;
  self.run_ = (): unknown => {
    let value: unknown;
    // This is what it finds if it reads itself.
    failure = cycle;
    try {
      value = fn();
      failure = undefined;
    } catch (error) {
      value = failure = error;
    }
    // It is in the tree only if it holds JSX with bindings.
    if (self.owned_?.[0]) home = void home?.owned_?.push(self);
    return value;
  };
  return self;
};

/** A computed whose value holds objects that the built page is bound to, and that another run would make anew. */
export const builtComputed = <T>(fn: () => T, value: T, built: Signal[]): Signal<T> => {
  let isBuilt = true;
  return computed(() => {
    const isCurrent = isBuilt && holds(built);
    isBuilt = false;
    return isCurrent ? value : fn();
  });
};

/** Reports whether some signals are as the build saw them, and if so, depends on them. */
export const holds = (built: Signal[]): boolean => built.every((source) => !refresh(source).changed_) && !!sources?.push(...built);

export const effect = (fn: () => unknown): (() => void) => {
  const parent = owner;
  const node: Computation = {
    isEffect_: true,
    run_() {
      node.cleanUp_ = fn();
      if (!node.run_) stop(node);
    },
  };
  if (USES.context) node.parent_ = parent;
  parent.owned_?.push(node);
  const run = (): void => {
    refresh(node);
    flush();
  };
  // In a component, it waits for the elements to be on the page: for this update to end, or else for the handler to.
  if (sources && !parent.isEffect_) queueMicrotask(run);
  else run();
  return () => {
    parent.owned_ = parent.owned_?.filter((other) => other !== node) as Computation[];
    stop({ owned_: [node] });
  };
};

/** What dom.run does in a component that the browser renders. */
export const mounted = (fn: () => unknown): void => void effect(() => void untrack(fn));

/** Returns the function that stops an effect which has yet to start. Calling that with `stoppable` itself starts it. */
export const stoppable = (fn: () => unknown): ((start?: unknown) => void) => {
  let end: (() => void) | undefined;
  return (start) => {
    if (start === stoppable) end ??= effect(fn);
    else (end ??= (): void => {})();
  };
};
