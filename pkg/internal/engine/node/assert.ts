// node:assert.

import { show } from "../web/core";
import { deepEqual } from "./internal/equal";
import { checkFunction } from "./internal/support";

type Message = string | Error | undefined;

interface Failure {
  message?: string;
  actual?: unknown;
  expected?: unknown;
  operator?: string;
}

class AssertionError extends Error {
  generatedMessage: boolean;
  code = "ERR_ASSERTION";
  actual: unknown;
  expected: unknown;
  operator: string | undefined;

  constructor({ message, actual, expected, operator }: Failure) {
    super(message ?? `${show(actual)} ${operator} ${show(expected)}`);
    Object.defineProperty(this, "name", { value: "AssertionError", writable: true, configurable: true });
    this.generatedMessage = message === undefined;
    this.actual = actual;
    this.expected = expected;
    this.operator = operator;
  }
}

function raise(message: Message, failure: Failure): never {
  if (message instanceof Error) throw message;
  throw Object.assign(new AssertionError({ ...failure, message: message ?? failure.message }), { generatedMessage: message === undefined });
}

function ok(value: unknown, message?: Message): void {
  if (!value) raise(message, { message: "The expression evaluated to a falsy value", actual: value, expected: true, operator: "==" });
}

function comparison(operator: string, holds: (actual: unknown, expected: never) => boolean, explain?: (actual: string, expected: string) => string) {
  return (actual: unknown, expected: unknown, message?: Message): void => {
    if (!holds(actual, expected as never)) raise(message, { message: explain?.(show(actual), show(expected)), actual, expected, operator });
  };
}

// oxlint-disable-next-line eqeqeq -- this is what the loose form means
const looselyEqual = (a: unknown, b: unknown): boolean => a == b || Object.is(a, b);

/** Reports whether a thrown value is what a class, a pattern, a test or an object of properties describes. */
function matches(error: unknown, expected: unknown): boolean {
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === "function") {
    if (expected.prototype && error instanceof expected) return true;
    return expected !== Error && !(expected.prototype instanceof Error) && (expected as (error: unknown) => unknown)(error) === true;
  }
  const keys = [...Object.keys(expected as object), ...(expected instanceof Error ? ["name", "message"] : [])];
  return keys.every((key) => {
    const [got, want]: unknown[] = [Reflect.get(Object(error) as object, key), Reflect.get(expected as object, key)];
    return want instanceof RegExp && typeof got === "string" ? want.test(got) : deepEqual(got, want, true);
  });
}

type Outcome = { error: unknown } | undefined;

function attempt(run: unknown): Outcome {
  checkFunction("fn", run);
  try {
    return void run();
  } catch (error) {
    return { error };
  }
}

async function settle(work: unknown): Promise<Outcome> {
  return Promise.resolve(typeof work === "function" ? (work as () => unknown)() : work).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
}

function expectFailure(operator: string, what: string, outcome: Outcome, expected?: unknown, message?: Message): void {
  if (typeof expected === "string") [expected, message] = [undefined, expected];
  if (!outcome) raise(undefined, { message: `Missing expected ${what}${message ? `: ${String(message)}` : "."}`, expected, operator });
  if (expected && !matches(outcome.error, expected)) raise(message, { message: `The ${what} is not the expected one: ${show(outcome.error)}`, actual: outcome.error, expected, operator });
}

function expectSuccess(operator: string, what: string, outcome: Outcome, expected?: unknown): void {
  if (!outcome) return;
  if (expected && typeof expected !== "string" && !matches(outcome.error, expected)) throw outcome.error;
  raise(undefined, { message: `Got unwanted ${what}.\nActual message: "${(outcome.error as Error | undefined)?.message}"`, actual: outcome.error, expected, operator });
}

const methods = {
  AssertionError,
  ok,
  fail: (message?: Message): never => raise(message, { message: "Failed", operator: "fail" }),
  equal: comparison("==", looselyEqual),
  notEqual: comparison("!=", (a, b) => !looselyEqual(a, b)),
  strictEqual: comparison("strictEqual", Object.is, (a, b) => `Expected values to be strictly equal:\n\n${a} !== ${b}\n`),
  notStrictEqual: comparison("notStrictEqual", (a, b) => !Object.is(a, b), (a) => `Expected "actual" to be strictly unequal to: ${a}`),
  deepEqual: comparison("deepEqual", (a, b) => deepEqual(a, b, false), (a, b) => `Expected values to be loosely deep-equal:\n\n${a}\n\nshould loosely deep-equal\n\n${b}`),
  notDeepEqual: comparison("notDeepEqual", (a, b) => !deepEqual(a, b, false), (a) => `Expected "actual" not to be loosely deep-equal to:\n\n${a}`),
  deepStrictEqual: comparison("deepStrictEqual", (a, b) => deepEqual(a, b, true), (a, b) => `Expected values to be strictly deep-equal:\n\n${a}\n\nshould equal\n\n${b}`),
  notDeepStrictEqual: comparison("notDeepStrictEqual", (a, b) => !deepEqual(a, b, true), (a) => `Expected "actual" not to be strictly deep-equal to:\n\n${a}\n`),
  match: comparison("match", (text, pattern: RegExp) => typeof text === "string" && pattern.test(text), (a, b) => `The input did not match the regular expression ${b}. Input:\n\n${a}\n`),
  doesNotMatch: comparison("doesNotMatch", (text, pattern: RegExp) => typeof text === "string" && !pattern.test(text), (a, b) => `The input was expected to not match the regular expression ${b}. Input:\n\n${a}\n`),
  throws: (run: unknown, expected?: unknown, message?: Message): void => expectFailure("throws", "exception", attempt(run), expected, message),
  rejects: async (work: unknown, expected?: unknown, message?: Message): Promise<void> => expectFailure("rejects", "rejection", await settle(work), expected, message),
  doesNotThrow: (run: unknown, expected?: unknown): void => expectSuccess("doesNotThrow", "exception", attempt(run), expected),
  doesNotReject: async (work: unknown, expected?: unknown): Promise<void> => expectSuccess("doesNotReject", "rejection", await settle(work), expected),
  ifError(value: unknown): void {
    if (value === null || value === undefined) return;
    raise(undefined, { message: `ifError got unwanted exception: ${value instanceof Error ? value.message : show(value)}`, actual: value, expected: null, operator: "ifError" });
  },
};

export const strict = Object.assign((value: unknown, message?: Message) => ok(value, message), methods, {
  equal: methods.strictEqual,
  notEqual: methods.notStrictEqual,
  deepEqual: methods.deepStrictEqual,
  notDeepEqual: methods.notDeepStrictEqual,
});
Object.assign(strict, { strict });

export default Object.assign(ok, methods, { strict });
