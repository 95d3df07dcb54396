// Errors and warnings, on their way to task.diagnose.

/** A place in a file, which is named by its path in the VM. Lines and columns count from 1. */
export interface Place {
  path: string;
  line?: number;
  column?: number;
}

export interface Report {
  message: string;
  hint?: string;
  place?: Place;
  stack?: string;
  cause?: number;
}

/** An error in the user's terms. */
export class Fault extends Error {
  hint: string | undefined;
  place: Place | undefined;

  constructor(message: string, hint?: string, place?: Place) {
    super(message);
    this.hint = hint;
    this.place = place;
  }
}

/** What the present call has met. */
export const log: { warnings: Report[]; refusal?: Fault } = { warnings: [] };

export function warn(message: string, hint?: string, place?: Place): void {
  log.warnings.push({ message, hint, place });
}

export function report(thrown: unknown): Report {
  // A package that cannot load its native part tries other ways, and then words the failure itself.
  const error = (thrown instanceof Fault ? thrown : (log.refusal ?? Object(thrown))) as Partial<Fault> & { __cause?: number };
  const name = error.name && error.name !== "Error" ? error.name + ": " : "";
  const message = typeof error.message === "string" ? name + error.message : String(thrown);
  const own = error instanceof Fault ? { hint: error.hint, place: error.place } : {};
  return { message, stack: String(error.stack ?? ""), cause: error.__cause, ...own };
}
