// Reuses a component's markup, on this page and on later ones, where nothing that it could
// see is different: its props, the state of all modules, the globals and Go's answers. The
// first three are one digest of the heap. Only a component that changes none of that is
// kept, and only if it has no handler and does not wait.

import { type Context, type Page, page } from "../page";
import { Out } from "../render/out";
import { usesHidden } from "../steps/leads";
import { reachesBrowser } from "../steps/reach";
import { hasTaints } from "../steps/taint";
import type { Node } from "../values/markup";
import { hasAnyCells } from "../values/slots";
import type { Step } from "../values/step";
import { type Prelude, prelude } from "./prelude";
import { Recording, keeper, reused } from "./recording";

interface Kept {
  recording: Recording;
  markup: Out;
  /** The site of each step that it ran, which later passes count. */
  steps: number[];
  element: number;
  /** What rendering it took. */
  work: number;
}

/** What is known of the components at one tag in the source. Work is counted in the VM's calls and jumps. */
interface Tag {
  /** The work that reuse has saved, less that of the digests. With none left, no more are taken. */
  credit: number;
  /** By digest. One that has been seen once has the work that it took, and one that cannot be kept has false. */
  results: Map<string, Kept | number | false>;
}

/** In digests: what a tag starts with, the most that it can have, and what it loses for a result that is of no use. */
const CREDIT = { start: 32, most: 512, useless: 4 };
const MAX_RESULTS = 256;

/** Returns the work that a digest takes, which checks twenty objects in the time of one call. */
const priceOfDigest = (): number => 80 + keeper.size() / 20;

let owner: Prelude | undefined;
/** By site. */
let tags: (Tag | false | undefined)[] = [];

/** What a component may use of the page, all of which is repeated or makes no difference. */
const ALLOWED = new Set<PropertyKey>(["request", "dialect", "isPage", "binder", "context", "calling", "element", "open", "steps", "ran", "occurrences", "volatile", "replayed", "again"]);

/** Reports whether the component at a site is worth a call of renderOnce. */
export function mayReuse(site: number): boolean {
  if (prelude !== owner && prelude) [owner, tags] = [prelude, []];
  return prelude !== undefined && site >= 0 && tags[site] !== false;
}

function digestOf({ tag, props }: Node, outer: Context): string {
  // Where it stands in the tree makes no difference, but what has been handed down the tree may.
  return keeper.digest([tag, props, { ...outer, depth: 0, site: 0, component: undefined, gate: undefined }]);
}

/** Adds a component's markup to some output. `render` does that in earnest. */
export function renderOnce(node: Node, out: Out, outer: Context, render: (out: Out) => void): void {
  if (page.open.length > 0 || page.binder || hasTaints() || hasAnyCells()) return render(out);
  const price = priceOfDigest();
  const tag = (tags[node.site] ||= { credit: CREDIT.start * price, results: new Map() });
  const digest = digestOf(node, outer);
  const known = digest ? tag.results.get(digest) : false;
  let gain = -price;
  if (tag.results.size >= MAX_RESULTS) tag.results.clear();
  if (typeof known === "number") {
    const kept = record(out, render, known);
    tag.results.set(digest, !!kept && digestOf(node, outer) === digest && kept);
  } else if (known && known.recording.repeat()) {
    replay(known, out);
    gain += known.work;
  } else {
    const start = keeper.work();
    render(out);
    const work = keeper.work() - start;
    if (known !== false) tag.results.set(digest, work);
    if (known === false || work < price) gain = -CREDIT.useless * price;
  }
  tag.credit = Math.min(tag.credit + gain, CREDIT.most * price);
  if (tag.credit <= 0) tags[node.site] = false;
}

function replay({ markup, steps, element }: Kept, out: Out): void {
  reused.components++;
  out.append(markup);
  if (element >= 0) page.element = element;
  if (steps.length === 0) return;
  const { occurrences } = page;
  for (let i = 0; i < steps.length; i++) occurrences.set(steps[i] as number, (occurrences.get(steps[i] as number) ?? 0) + 1);
  page.replayed?.push(...steps);
}

function record(out: Out, render: (out: Out) => void, work: number): Kept | undefined {
  const before = { ran: page.ran.length, volatile: page.volatile.length, element: page.element, replayed: page.replayed };
  const markup = new Out();
  const replayed: Page["replayed"] = (page.replayed = []);
  page.element = -1;
  const recording = new Recording(ALLOWED).begin();
  let isRepeatable: boolean;
  try {
    render(markup);
  } finally {
    isRepeatable = recording.end();
  }
  const { element } = page;
  if (element < 0) page.element = before.element;
  page.replayed = before.replayed;
  page.replayed?.push(...replayed);
  out.add(markup);

  const ran = page.ran.slice(before.ran);
  const isForBuildOnly = (step: Step): boolean => !!step.fed && !step.acts;
  const maySubscribe = (step: Step): boolean => !step.nests && usesHidden(step) && reachesBrowser(step);
  if (!isRepeatable || page.again || page.binder || !page.volatile.slice(before.volatile).every(isForBuildOnly) || ran.some(maySubscribe)) return undefined;
  const fixed = markup.fixed();
  return fixed && { recording, markup: fixed, steps: [...ran.map(({ site }) => site), ...replayed], element, work };
}
