// The runtime's two faces: $$k, which the render form calls, and __kastro, which Go calls.

import { css, sheetUses } from "./assets/sheets";
import { thaw } from "./content/entries";
import { withoutPlugins } from "./content/plugins";
import { validate } from "./content/schemas";
import type { run as runTransforms } from "./html/config";
import { journal } from "./journal/journal";
import { actions, extend } from "./link/actions";
import { captures, describe, encode, objectAt, properties, property } from "./link/heap";
import { searchable } from "./loader/data";
import { formats } from "./loader/formats";
import { define, importLazily, importModule, link, load, serve } from "./loader/loader";
import { nativeModule } from "./loader/natives";
import { type Dialect, Fault, type Request, page } from "./page";
import { withBase } from "./render/addresses";
import { checkCoercions } from "./render/coercion";
import { culprit, record, thrown } from "./render/faults";
import { attribute, close, describe as describeValue, text } from "./render/html";
import { Constructed } from "./render/render";
import { describeEffort, startPass } from "./reuse/prelude";
import { findShape, finishShape } from "./reuse/programs";
import { listPaths } from "./routes/paths";
import { callEndpoint, renderPage } from "./routes/routes";
import { traced } from "./routes/workbench";
import { checkRequests } from "./steps/fetch";
import { awaitFloating } from "./steps/floating";
import { begin, deferSubscribers, end, fail, handler, newPage } from "./steps/steps";
import { use } from "./steps/taint";
import { chooseActors, global, probe } from "./steps/volatile";
import { binder, seams } from "./values/binder";
import { accessor, closure, closures, lock, markup, method, registerClass } from "./values/closures";
import { Node, type Props, Template, baseProps, setLanguage } from "./values/markup";
import { listBuiltIns } from "./values/natures";
import { hasBrowserEffects } from "./values/packages";
import { guard } from "./values/slots";
import { instance, instanceAt, parent, reserve } from "./values/standins";
import { Cell, touch } from "./values/step";
import * as operations from "./journal/operations";

serve({
  ...operations,
  accessor,
  attribute,
  begin,
  browser: (name: string) => touch(`\`${name}\``),
  cell: () => new Cell(),
  class: registerClass,
  close,
  closure,
  constructed: (self: object, markup: unknown) => new Constructed(self, markup),
  context: () => page.context,
  css,
  end,
  fail,
  global,
  guard,
  handler,
  instance,
  instanceAt,
  link,
  load,
  lock,
  markup,
  privateMethod: method,
  node: (site: number, tag: unknown, props: Props) => new Node(site, tag, props),
  parent,
  probe,
  props: baseProps,
  reserve,
  searchable,
  template: (site: number, parts: unknown[]) => new Template(site, parts),
  text,
  thrown,
  traced,
  use,
}, formats);

seams.loadState = (): void => void nativeModule("kastro/state");

/** Returns the members of a render.uses, as JSON. */
function uses(): string {
  const fonts = page.fonts ? ',"fonts":' + JSON.stringify([...page.fonts.values()]) : "";
  return '"sheets":' + sheetUses() + ',"dependencies":' + JSON.stringify([...page.dependencies]) + fonts;
}

function prepare(isPage: boolean): void {
  page.isPage = isPage;
  setLanguage();
  if (journal) listBuiltIns(); // before the page can change them
  if (page.request.dialect) page.dialect ??= nativeModule(page.request.dialect).dialect as Dialect;
}

/** Runs one pass, and returns what Go needs to know of it. */
async function pass(request: string, first: boolean, work: (exports: Record<string, unknown>) => Promise<unknown>): Promise<string> {
  const asked = JSON.parse(request) as Request;
  if (first) {
    markup.ships = !!asked.usesState;
    newPage();
    thaw(false);
  }
  let value: unknown;
  let binds = false;
  try {
    const exports = startPass(asked, first, () => prepare(work === renderPage));
    value = await work(exports instanceof Promise ? await exports : exports);
    checkRequests();
    if (page.floating.length > 0) await awaitFloating();
    if (page.binder && page.isPage) binds = page.binder.finish();
    checkCoercions();
  } catch (error) {
    record(error, -1);
  }
  deferSubscribers();
  if (journal) journal.finish = journal.tick();
  const { again, faults, warnings, bindings, later } = page;
  const live = (page.isPage && chooseActors()) || binds || bindings.length + later.length > 0 || hasBrowserEffects();
  if (value === undefined && !again && !live && faults.length + warnings.length === 0) return "{" + describeEffort() + uses() + "}";
  const shape = live && page.isPage && faults.length === 0 ? findShape() : undefined;
  return JSON.stringify({ value, again, faults, warnings, live, shape }).slice(0, -1) + "," + describeEffort() + uses() + "}";
}

/** Returns an export as JSON, and refuses what JSON would drop without a word. */
async function readExport(value: unknown): Promise<unknown> {
  let exported = ((await value) ?? null) as { transforms?: unknown; markdown?: unknown } | null;
  if (exported?.markdown) exported = { ...exported, markdown: withoutPlugins(exported.markdown) };
  // The config's transforms are only described; see site.Function.
  const transforms = [exported?.transforms].flat();
  function strict(this: unknown, key: string, item: unknown): unknown {
    if (typeof item === "function" && (transforms.includes(this) || this === exported?.transforms || (this === exported && key === "transforms"))) {
      return { "\0function": { name: String(item.name), site: closures.get(item)?.site ?? -1 } };
    }
    if (typeof item !== "function" && typeof item !== "symbol" && !(item instanceof RegExp)) return item;
    throw new Fault(`${key || "the export"} must be plain data, but is ${describeValue(item)}`, "Use strings, numbers, booleans, arrays and objects.");
  }
  return JSON.parse(JSON.stringify(exported, strict));
}

/** The exports of the module that this VM keeps; see render.Resume. */
let resident: Record<string, unknown> | undefined;

async function resume(request: string, first: boolean, name: string, encoded: string): Promise<string> {
  const { prepare, run } = nativeModule(name) as { prepare(argument: unknown): void; run(exports: object, argument: unknown): Promise<string> };
  const argument: unknown = JSON.parse(encoded);
  if (!resident || !first) {
    prepare(argument);
    return pass(request, first, async (exports) => void (page.again || (page.output = await run((resident = exports), argument))));
  }
  Object.assign(page, { faults: [], warnings: [], ran: [], dependencies: new Set() });
  try {
    page.output = await run(resident, argument);
  } catch (error) {
    record(error, -1);
  }
  return JSON.stringify({ faults: page.faults, warnings: page.warnings, dependencies: [...page.dependencies] });
}

async function lazy(id: number): Promise<string> {
  let namespace: unknown;
  try {
    namespace = await importLazily(id);
  } catch (error) {
    record(error, -1);
  }
  return JSON.stringify({ namespace: encode(namespace), faults: page.faults, again: page.again });
}

const json =
  <A extends unknown[]>(fn: (...args: A) => unknown) =>
  (...args: A): string =>
    JSON.stringify(fn(...args) ?? null);

Object.assign(globalThis, {
  $$define: define,
  __kastro: {
    render: (request: string, first: boolean) => pass(request, first, renderPage),
    read: (request: string, first: boolean, name: string) => pass(request, first, (exports) => readExport(exports[name])),
    endpoint: (request: string, first: boolean) => pass(request, first, callEndpoint),
    paths: (request: string, first: boolean) => pass(request, first, listPaths),
    validate: (request: string, first: boolean) => pass(request, first, validate),
    transform: (request: string, first: boolean, runner: number, source: string) =>
      pass(request, first, async (exports) => ((await importModule(runner)).run as typeof runTransforms)(exports.default, source)),
    apply: (request: string, first: boolean, module: number, name: string, argument: string) =>
      pass(request, first, async (exports) => ((await importModule(module))[name] as (...args: unknown[]) => unknown)(exports, JSON.parse(argument))),
    resume,
    output: () => page.output,
    again: json(() => (deferSubscribers(), page.again)),
    uses: () => "{" + uses() + "}",
    culprit: json(() => culprit(page.calling ?? [...page.unfinished][0])),
    actions: json(actions),
    describe: json((ref: number, now: number) => withBase(describe(ref, now))),
    property: json(property),
    properties: json(properties),
    captures: json(captures),
    image: json((ref: number, props: string) => {
      const { literals, computed } = JSON.parse(props) as { literals: Props; computed: string[] | null };
      return binder().renderImage(objectAt(ref), literals, computed ?? []);
    }),
    siteOfMark: json((mark: number) => page.binder?.siteOfMark(mark) ?? -1),
    lazy,
    extend: json(extend),
    finishShape: json(finishShape),
  },
});
