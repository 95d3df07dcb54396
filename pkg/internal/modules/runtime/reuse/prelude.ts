// Runs a route's modules once for all its pages. When they have run, the engine saves what
// they made, and the runtime's own state with it. A later page starts from there, with all
// that earlier ones did undone, so it cannot tell that its modules did not run afresh.

import { importModule } from "../loader/loader";
import { type Request, newPass, page, recorder, resets, setRecorder } from "../page";
import { recallDeferred } from "../steps/steps";
import { startLayers } from "../values/closures";
import { type Namespace, instances } from "../values/instances";
import { takeWish } from "./loads";
import { Recording, keeper, reused } from "./recording";

/** What is kept for the pages of one route in one language. */
export interface Prelude {
  checkpoint: number;
  recording: Recording;
  exports: Namespace;
  /** How many clean-ups the checkpoint stands in for. */
  resets: number;
}

/** Saving a prelude costs as much as a few pages do, so a route must first show that it has more. */
const PATIENCE = 3;

interface Route {
  pages: number;
  /** The page at which to try next. */
  due: number;
  prelude?: Prelude | undefined;
}

/** The route that this VM is at, in each language. Pages come route by route. */
const routes = new Map<string, Route>();
let module = -1;

/** The prelude that this pass has started from. */
export let prelude: Prelude | undefined;
let isResumed = false;

/** Returns a member of a render.outcome as JSON, with a comma after it. */
export const describeEffort = (): string => `"effort":{"modules":${isResumed},"loads":${reused.loads},"components":${reused.components}},`;

function routeOf(request: Request): Route {
  if (request.module !== module) {
    for (const route of routes.values()) drop(route);
    routes.clear();
    module = request.module;
  }
  let route = routes.get(request.lang);
  if (!route) routes.set(request.lang, (route = { pages: 0, due: PATIENCE }));
  return route;
}

function drop(route: Route): void {
  if (route.prelude) keeper.drop(route.prelude.checkpoint);
  route.prelude = undefined;
  route.due = 4 * route.pages;
}

function resume(route: Route, request: Request): Namespace | undefined {
  const kept = route.prelude as Prelude;
  page.request = request;
  if (!kept.recording.repeat() || !keeper.restore(kept.checkpoint)) return void drop(route);
  for (let i = kept.resets; i < resets.length; i++) resets[i]?.();
  page.request = request;
  if (page.later.length > 0) recallDeferred();
  prelude = kept;
  isResumed = true;
  return kept.exports;
}

async function record(route: Route, request: Request): Promise<Namespace> {
  route.due = 4 * route.pages;
  const recording = new Recording().begin();
  let exports: Namespace;
  try {
    exports = await importModule(request.module);
  } catch (error) {
    recording.end(true);
    throw error;
  }
  if (!recording.end(true) || page.again || page.faults.length + page.floating.length > 0) return exports;
  for (const instance of instances.values()) instance.isKept = true;
  startLayers();
  const checkpoint = keeper.keepTask([...instances.values()], resets);
  if (checkpoint !== undefined) prelude = route.prelude = { checkpoint, recording, exports, resets: resets.length };
  return exports;
}

/** Starts a pass, and returns the exports of its module. `prepare` comes between the two. */
export function startPass(request: Request, isFirst: boolean, prepare: () => void): Namespace | Promise<Namespace> {
  prelude = undefined;
  isResumed = false;
  reused.loads = reused.components = 0;
  if (recorder) setRecorder(undefined, recorder.page); // the last pass failed in the middle of a recording
  const route = request.reuse && isFirst ? routeOf(request) : undefined;
  if (route) route.pages++;
  const resumed = route?.prelude && resume(route, request);
  if (resumed) return (prepare(), resumed);
  const isDue = !!route && route.pages > route.due;
  newPass(request);
  if (route && (takeWish() || isDue)) {
    keeper.settle();
    newPass(request); // or its state would count as the platform's
  }
  prepare();
  return isDue ? record(route, request) : importModule(request.module);
}
