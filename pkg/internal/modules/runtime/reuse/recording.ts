// A recording is a part of a pass whose result stands for running it on later pages. The
// result itself is in the heap. The recording has the rest: what the code asked of Go, which
// must get the same answers again, and what it added to the page.

import { type Page, type Recorder, type Request, page, recorder, setRecorder } from "../page";
import { OwnProxy } from "../values/closures";
import { instances } from "../values/instances";

export const keeper = __engine.keeper();

/** How much this pass has reused; see render.Effort. */
export const reused = { loads: 0, components: 0 };

/** The fields of a request that are the same for all the pages that a recording can serve. */
const COMMON = new Set<PropertyKey>(["lang", "languages", "dialect", "reuse"]);

export class Recording implements Recorder {
  #effects = new Map<string, (page: Page) => unknown>();
  #reads = "";
  #isPrelude = instances.size === 0;
  #isForThisPageOnly = false;
  #before!: { page: Page; request: Request; recorder: Recorder | undefined };
  /** The page behind any guards. */
  page!: Page;

  /** `allowed` has the fields of the page that the code may use. Without it, all the state of the pass is for its user to account for. */
  constructor(readonly allowed?: Set<PropertyKey>) {}

  begin(): this {
    this.#before = { page, request: page.request, recorder };
    this.page = recorder?.page ?? page;
    const refuse = (): void => void (this.#isForThisPageOnly = true);
    this.page.request = guard(page.request, COMMON, refuse);
    setRecorder(this, this.allowed ? guard(page, this.allowed, refuse) : page);
    keeper.begin();
    return this;
  }

  /** Reports whether the recording can be repeated. `hasWaited` says that the code was async. */
  end(hasWaited = false): boolean {
    const reads = keeper.end(hasWaited);
    this.page.request = this.#before.request;
    setRecorder(this.#before.recorder, this.#before.page);
    for (const [key, effect] of this.#effects) recorder?.note(key, effect);
    this.#reads = reads === "{}" ? "" : (reads ?? "");
    this.#before = this.page = undefined as never;
    return reads !== undefined && !this.#isForThisPageOnly;
  }

  note(key: string, effect: (page: Page) => unknown): void {
    if (!this.#effects.has(key)) this.#effects.set(key, effect);
  }

  notePassState(): void {
    this.#isForThisPageOnly ||= !!this.allowed;
    this.#before.recorder?.notePassState();
  }

  noteModule(id: number, hasRun: boolean): void {
    if (this.#isPrelude) return;
    const key = `module ${id}`;
    if (hasRun && !this.#effects.has(key)) this.refuse();
    else this.note(key, () => !instances.has(id));
  }

  refuse(): void {
    this.#isForThisPageOnly = true;
    this.#before.recorder?.refuse();
  }

  /** Does to this page what the code did to its own. It reports false if the code would now do something else. */
  repeat(): boolean {
    if (this.#effects.size > 0) {
      const target = recorder?.page ?? page;
      for (const [key, effect] of this.#effects) {
        if (effect(target) === false) return false;
        recorder?.note(key, effect);
      }
    }
    if (this.#reads) keeper.repeat(this.#reads);
    return true;
  }
}

/** Returns a view of an object that calls `refuse` when any other than some properties is used. */
function guard<T extends object>(object: T, allowed: Set<PropertyKey>, refuse: () => void): T {
  const check = (key: PropertyKey): void => void (allowed.has(key) || refuse());
  return new OwnProxy(object, {
    get: (_, key) => (check(key), Reflect.get(object, key)),
    set: (_, key, value) => (check(key), Reflect.set(object, key, value)),
  });
}
