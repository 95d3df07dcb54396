/** The engine's hooks for the runtime that is loaded on top of it. */
declare var __engine: {
  /** Returns the namespace object of a module that `NodeModule` knows, and throws for any other. */
  node(specifier: string): Record<string, unknown>;
  /** Returns one of Node's modules as require does. One that is missing fails when it is used, and names `user`. */
  builtin(specifier: string, user?: string): object;
  /** Returns the require function of a file under the virtual root. `user` is the chain of packages that leads to it. */
  requireFrom(file: string, user?: string): (specifier: string) => unknown;
  /** These four are for a bundle of packages. See node/internal/interop.ts, regexp-sets.ts, last-match.ts and node/timers.ts. */
  baseFor(namespace: object): object;
  withSets(source: string, flags: string): RegExp;
  trackMatches(): void;
  readonly timers: object;
  /** The globals that Node has and a browser lacks. */
  nodeGlobals: string[];
  /** What becomes process.env, if it is set before that is first read. */
  env: Record<string, unknown>;
  /** Called just before code reads what tells Node from a browser, such as process.versions. */
  onIdentity: (() => void) | undefined;
  /** Called just before code is refused a part of Node that the engine lacks. */
  onMissing: (() => void) | undefined;
  /** Called just before code reads the clock or randomness. It stays set from task to task. */
  onVolatile: (() => void) | undefined;
  /** The same for the default time zone and the default locale. */
  onLocal: (() => void) | undefined;
  /** Called when an awaited promise is pending and no timer or request is left. Returns whether it settled something. */
  onIdle: () => boolean;
  /** Returns the name of the script that a function was written in, or "" if it has no source. */
  scriptOf(fn: object): string;
  /** Returns how many properties of the global object and the built-in classes this task has changed. */
  countChanges(): number;
  /** Starts a journal that lasts to the end of the task. It looks into the closures of one script. */
  startJournal(script: string): HeapJournal;
  /** Returns `new Error().stack`, and is quick where it has been called before. */
  stack(): string;
  /** Returns the VM's keeper. Call it once. */
  keeper(): HeapKeeper;
  /** Returns a function that replaces ASCII characters. Give a character and its replacement in turn. */
  escaper(...replacements: string[]): (text: string) => string;
  /** Returns a function that turns a tree of values into text; see qjs.NewFlattener. */
  flattener(template: object, ...replacements: string[]): (value: unknown, place: number, other: (text: string, value: unknown, place: number) => boolean) => string;
};

/** A record of changes to the heap. The methods are those of qjs.Journal. */
interface HeapJournal {
  tick(time: number, foreign: boolean): void;
  born(object: object): number;
  isFresh(object: object, since: number): boolean;
  sync(owner: number, object: object): boolean;
  blame(owner: number, object: object): boolean;
  syncDeep(owner: number, roots: unknown[]): boolean;
  /** The owner and the time of each change, in turn. */
  changes(object: object, key?: string): number[];
  past(object: object, time: number, shell: object): unknown[];
  reach(root: unknown): number[];
  isReached(object: object): boolean;
  builtInChanges(): [owner: number, object: object, key: PropertyKey][];
  mark(owner: number, object: object, mark: number, deep: boolean): void;
  deepMark(object: object): number;
  marks(owner: number, root: unknown): number[];
  lastJob(): number;
  isInScript(): boolean;
}

/** Lets what some code made serve later tasks. A number stands for a checkpoint; see qjs.Keeper. */
interface HeapKeeper {
  settle(): void;
  mark(): void;
  /** Saves what the task has made, with the variables that some functions close over. */
  keepTask(roots: unknown[], functions: object[]): number | undefined;
  /** Saves what has been made since the mark, with the members of another checkpoint. */
  keepMarked(roots: unknown[], on: number | undefined): number | undefined;
  restore(checkpoint: number): boolean;
  isIntact(checkpoint: number): boolean;
  drop(checkpoint: number): void;
  size(): number;
  digest(values: unknown[]): string;
  digestGlobals(): string;
  /** Returns about how many calls and jumps the VM has made. */
  work(): number;
  /** Starts to note what code reads and does outside the heap. */
  begin(): void;
  /** Returns what it read, for `repeat`, or undefined if it did what cannot be repeated. */
  end(hasWaited: boolean): string | undefined;
  repeat(reads: string): void;
}
