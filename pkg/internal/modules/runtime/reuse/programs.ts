// Links one script for all the pages whose handlers and steps lead to the same values. Go keeps
// the program under the digest of those values; this keeps what linking did in the VM.

import { needsJournal } from "../link/actions";
import { page } from "../page";
import { readSecrets } from "../values/env";
import { byIndex, order } from "../values/packages";
import { type Prelude, prelude } from "./prelude";
import { Recording, keeper } from "./recording";

/** What Go is told of a live page; see render.shape. */
interface Shape {
  digest: string;
  /** An earlier page has been linked for it, and all that this did besides has been repeated. */
  isKnown: boolean;
}

const CREDIT = { start: 32, most: 512, hit: 4, miss: 1 };
const MAX_SHAPES = 256;

let owner: Prelude | undefined;
/** By digest. One that has been seen once has null. */
let shapes = new Map<string, Recording | null>();
let credit = 0;
let open: { digest: string; recording: Recording } | undefined;

/** Returns the shape of this page's script, if that may serve other pages too. */
export function findShape(): Shape | undefined {
  open = undefined;
  if (!prelude) return undefined;
  if (prelude !== owner) [owner, shapes, credit] = [prelude, new Map(), CREDIT.start];
  if (credit <= 0 || page.again || page.binder || needsJournal()) return undefined;
  // How many steps came before one makes no difference.
  const steps = page.later.map((step) => ({ ...step, serial: 0, occurrence: 0 }));
  const digest = keeper.digest([page.bindings, steps, readSecrets(), order, [...byIndex.values()]]);
  const known = digest ? shapes.get(digest) : undefined;
  if (known?.repeat()) {
    credit = Math.min(credit + CREDIT.hit, CREDIT.most);
    return { digest, isKnown: true };
  }
  credit -= CREDIT.miss;
  if (shapes.size >= MAX_SHAPES) shapes.clear();
  if (known === undefined) return void (digest && shapes.set(digest, null));
  open = { digest, recording: new Recording().begin() };
  return { digest, isKnown: false };
}

/** Says that the page has been linked, and reports whether its program can serve others. */
export function finishShape(): boolean {
  if (!open) return false;
  const { digest, recording } = open;
  open = undefined;
  const isRepeatable = recording.end(true) && !page.again;
  if (isRepeatable) shapes.set(digest, recording);
  return isRepeatable;
}
