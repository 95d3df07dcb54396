// Checks the entries of each collection against its schema, which may be from zod or
// any other library that follows Standard Schema.

import { Fault, ask, isObject, page } from "../page";
import { NotData, pack, typed, unpack } from "./data";
import { forgetEntries } from "./entries";

type Key = PropertyKey | { key: PropertyKey };

interface Issue {
  message: string;
  path?: readonly Key[];
}

export interface Schema {
  "~standard"?: { validate(value: unknown): Promise<Outcome> | Outcome };
}

type Outcome = { value: unknown; issues?: undefined } | { issues: readonly Issue[] };

/** See render.ApplyVerdicts. */
interface Verdict {
  entry: number;
  data?: unknown;
  issues?: { message: string; field: string[] }[];
}

export function fieldOf({ path = [] }: Issue): string[] {
  return path.map((key) => String(isObject(key) ? key.key : key));
}

/** Puts back the text that was typed for a number, a boolean or a date, and reports whether there was one. */
function restoreText(data: unknown, field: string[]): boolean {
  const holder = field.slice(0, -1).reduce((value, key) => (isObject(value) ? Reflect.get(value, key) : undefined), data);
  const key = field.at(-1) ?? "";
  const value: unknown = isObject(holder) ? Reflect.get(holder, key) : undefined;
  const text = value instanceof Date ? typed.get(value) : typeof value === "number" || typeof value === "boolean" ? String(value) : undefined;
  return text !== undefined && Reflect.set(holder as object, key, text);
}

async function check(standard: NonNullable<Schema["~standard"]>, entry: number, data: unknown): Promise<Verdict> {
  const first = await standard.validate(data);
  // `version: 2` is as good as "2" to a schema that wants text.
  const restored = first.issues?.filter((issue) => restoreText(data, fieldOf(issue))).length;
  const outcome = restored ? await standard.validate(data) : first;
  if (outcome.issues) {
    const original = (issue: Issue): Issue => first.issues?.find((other) => String(fieldOf(other)) === String(fieldOf(issue))) ?? issue;
    return { entry, issues: outcome.issues.map((issue) => ({ message: original(issue).message, field: fieldOf(issue) })) };
  }
  try {
    return { entry, data: pack(outcome.value) };
  } catch (error) {
    if (!(error instanceof NotData)) throw error;
    return { entry, issues: [{ message: "the schema made something that is not plain data, such as a function", field: [] }] };
  }
}

export async function validate({ collections }: Record<string, unknown>): Promise<Verdict[]> {
  const example = "Write: export const collections = { blog: defineCollection({ schema }) };";
  if (!isObject(collections)) throw new Fault("this file must export `collections`", example);
  const verdicts: Verdict[] = [];
  for (const [name, definition] of Object.entries(collections) as [string, { schema?: Schema; loader?: unknown } | undefined][]) {
    const standard = definition?.schema?.["~standard"];
    if (definition?.loader) throw new Fault(`the collection "${name}" has a loader, which only an Astro project can have`, `Put its files in src/content/${name}, or give the site an astro.config.mjs.`);
    if (definition?.schema && !standard) throw new Fault(`the schema of "${name}" is no Standard Schema`, "Use one from zod 3.24 or later, Valibot or ArkType, and not a function. An image's path is a string to it.");
    const { rows, hint } = ask("wholeCollection", name);
    if (hint) page.warnings.push({ message: `there is no collection named "${name}"`, hint });
    if (!standard) continue;
    for (const row of rows) verdicts.push(await check(standard, row[0], unpack(row.at(-1), false)));
  }
  forgetEntries();
  return verdicts;
}
