// The state of the page that is being rendered, and the line to the Go side.

import type { Binder, Scope } from "./values/binder";
import type { Step } from "./values/step";

/** Makes a call to Go, and returns its answer as JSON; see package bridge. */
declare const __host: (name: string, argument: unknown) => string;

/** Counts the times that code has looked outside the VM: at Go, the clock or chance. */
export const progress = { outside: 0 };

type Calls = Bridge.Calls;
type Argument<Name extends keyof Calls> = Calls[Name]["in"] extends void ? [] : [Calls[Name]["in"]];

export function ask<Name extends keyof Calls>(name: Name, ...argument: Argument<Name>): Calls[Name]["out"];
export function ask(name: string, argument?: unknown): unknown {
  progress.outside++;
  const sent = typeof argument === "object" ? JSON.stringify(argument) : argument;
  return JSON.parse(recorder ? askAndNote(recorder, name, sent) : __host(name, sent));
}

function askAndNote(by: Recorder, name: string, argument: unknown): string {
  let answer: string;
  try {
    answer = __host(name, argument);
  } catch (error) {
    by.refuse();
    throw error;
  }
  by.note(`ask ${name} ${argument as string}`, () => __host(name, argument) === answer);
  return answer;
}

/** The calls that are wrapped in render.Reporting, to their values. */
type Reporting = { [Name in keyof Calls as "reports" extends keyof Calls[Name]["out"] ? Name : never]: Calls[Name]["out"] extends { value: infer Value } ? Value : never };

/** Makes such a call. What was wrong with it is thrown or warned of here, or else at the stack that is given. */
export function askAndReport<Name extends keyof Reporting>(name: Name, argument: Calls[Name]["in"], stack?: string): Reporting[Name] {
  const { value, reports } = (ask as (name: string, argument: unknown) => { value: Reporting[Name]; reports?: Bridge.Report[] })(name, argument);
  for (const { message, hint, warning } of reports ?? []) {
    const fault = Object.assign(new Fault(message, hint), stack && { stack });
    if (!warning) throw fault;
    page.warnings.push({ message, hint, stack: fault.stack, site: page.context.site });
  }
  return value;
}

/** Notes that the page has used an answer which the VM keeps for all pages. */
export function depend(kind: Bridge.DependencyKind, subject: string | number): void {
  const dependency = kind + ":" + subject;
  if (recorder) repeatably(dependency, (target) => target.dependencies.add(dependency));
  else page.dependencies.add(dependency);
}

/** What is recording this part of the pass, for later pages to reuse; see reuse/recording.ts. */
export interface Recorder {
  page: Page;
  /** Adds something to do for each of those pages. It returns false if the recording will not do there. */
  note(key: string, effect: (page: Page) => unknown): void;
  notePassState(): void;
  /** Notes a use of a module that is no part of the prelude, and whether the page has run it before. */
  noteModule(id: number, hasRun: boolean): void;
  refuse(): void;
}

export let recorder: Recorder | undefined;

export function setRecorder(next: Recorder | undefined, view: Page): void {
  recorder = next;
  page = view;
}

/** Does something to the state of the pass that is to be done on each page which reuses the running code's result. Doing it twice must be harmless. */
export function repeatably(key: string, effect: (page: Page) => unknown): void {
  effect(recorder?.page ?? page);
  recorder?.note(key, effect);
}

/** Notes that the running code has used state of this pass that lies outside `page`, so that its markup is not reused. */
export function notePassState(): void {
  recorder?.notePassState();
}

/** What Go says about the page. */
export interface Request {
  module: number;
  url: string;
  lang: string;
  languages: string[];
  translations: Record<string, string> | null;
  /** The Markdown that the module is the layout of. */
  entry?: number;
  /** The preview to render in place of the default export. */
  preview?: string | number;
  /** The native module that exports the site's `dialect`, if its flavor has one. */
  dialect?: string;
  /** The module that calls the endpoint, if the flavor has its own way. */
  caller?: number;
  /** Other pages follow, so what this one works out may be kept for them. */
  reuse?: boolean;
  /** The module leads to kastro/state. */
  usesState?: boolean;
  /** The path of a dynamic route. */
  path?: { index: number; params: Record<string, string>; props?: unknown; shared?: Record<string, number>; secrets?: string[] };
}

/** What a flavor puts in place of Kastro's entries, documents and images. */
export interface Dialect {
  /** Code may change an entry, or give one as all the props of a path. */
  hasPlainEntries: boolean;
  /** Makes an entry that a loader has stored. */
  entry(row: Bridge.Row, freeze: boolean): object;
  /** Stands for kastro/content's render. */
  render(entry: object): object;
  /** Returns what importing a document gives. */
  documentModule(index: number): Record<string, unknown>;
  /** Returns the value of a picture that is marked as `metadata`. */
  imageMetadata(picture: Bridge.Picture): object;
}

/** Where in the tree of components the render is. */
export interface Context {
  depth: number;
  /** The site of the innermost component's tag, or -1. */
  site: number;
  component: unknown;
  /** The list that a hidden pane's steps wait in. */
  gate: unknown[] | undefined;
  /** The module that the script imports on demand, while that runs. */
  lazy?: number;
  /** The innermost provider, branch or row. */
  scope?: Scope | undefined;
}

/** A fault or a warning. Go finds its place from the stack, or else from the site. */
export interface Report {
  message: string;
  /** "%n" stands for the name of the signal that is read there. */
  hint?: string | undefined;
  stack?: string | undefined;
  site?: number | undefined;
  /** A second place, which the message names as "%s". */
  otherStack?: string | undefined;
  otherSite?: number | undefined;
  /** The Go error that was thrown; see engine.VM.Cause. */
  cause?: number | undefined;
}

export interface Binding {
  id: string;
  event: string;
  capture: boolean;
  handler: unknown;
  site: number;
  context: Context;
  /** The element has an attribute for the same event, which must not be replaced. */
  shared: boolean;
}

/** One pass over one page. Nothing in it outlives the pass. */
export class Page {
  dialect: Dialect | undefined;
  context: Context = { depth: 0, site: -1, component: undefined, gate: undefined };
  /** The steps that are running, outermost first. */
  open: Step[] = [];
  /** The steps that ran to their end. */
  ran: Step[] = [];
  /** The steps for the browser, in order. */
  later: Step[] = [];
  /** The component that the walk is calling. */
  calling: Context | undefined;
  /** The async components that have not returned yet, oldest first. */
  unfinished = new Set<Context>();
  /** The steps that ran, and whose results the browser could find to be others. */
  volatile: Step[] = [];
  /** A module that the script imports on demand has run a step. */
  ranLazily = false;
  /** A package has called back outside any step, and the callback needed a browser. */
  calledBack = false;
  /** Start-up code calls dom.run itself, so the script has a queue for that. */
  queuesRuns = false;
  steps = 0;
  /** The site of the element whose tag was last written. */
  element = -1;
  occurrences = new Map<number, number>();
  /** The sites of the steps in markup that was reused, while the markup around that is recorded. */
  replayed: number[] | undefined;
  floating: { step: Step; promise: Promise<unknown>; settled: boolean }[] = [];
  bindings: Binding[] = [];
  /** By the JSON of each one's number and substitutions. */
  sheets = Object.create(null) as Record<string, { sheet: number; shared: boolean }>;
  /** See render.FontUse. */
  fonts: Map<string, object> | undefined;
  /** See depend. */
  dependencies = new Set<string>();
  ids = new Map<string, number>();
  minted = 0;
  /** How many elements of kastro/dom were made without an id. */
  unnamed = 0;
  /** It is a page, and no endpoint. */
  isPage = false;
  /** Set once the page has a signal or a binding. */
  binder: Binder | undefined;
  /** The contexts that the script has. */
  shippedContexts: Set<object> | undefined;
  faults: Report[] = [];
  warnings: Report[] = [];
  /** A step was stopped halfway, or the page needs a journal, so this pass is discarded and another follows. */
  again = false;
  output: string | Uint8Array = "";

  constructor(public request: Request) {}
}

export let page: Page = new Page({ module: -1, url: "", lang: "", languages: [], translations: {} });

/** The clean-ups. A page that starts from a checkpoint has the variables that they name put back instead. */
export const resets: (() => void)[] = [() => (page = new Page(page.request))];

/**
 * Registers the clean-up of some other state that lasts for one pass. It must name each variable of
 * that state itself. Where the site's code can come to read the state, call notePassState.
 */
export function onNewPass(reset: () => void): void {
  resets.push(reset);
}

export function newPass(request: Request): void {
  for (let i = 0; i < resets.length; i++) resets[i]?.();
  page.request = request;
}

/** An error of Kastro's own, which knows what the author can do about it. */
export class Fault extends Error {
  otherStack: string | undefined;

  constructor(
    message: string,
    public hint: string,
    public site?: number,
  ) {
    super(message);
  }
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}
