/** The engine's hooks for the runtime that is loaded on top of it. */
declare var __engine: {
  /** Returns the namespace object of a module that `NodeModule` knows, and throws for any other. */
  node(specifier: string): Record<string, unknown>;
  /** Called just before code reads the clock or randomness. It stays set from task to task. */
  onVolatile: (() => void) | undefined;
};
