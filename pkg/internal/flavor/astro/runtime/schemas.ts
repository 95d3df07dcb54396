// astro:content for a module that imports z or reference from it; see resolveZod.

import { z } from "astro/zod";

export * from "astro:content";
export { z };

export function reference(collection: string): unknown {
  const named = z.object({ id: z.string(), collection: z.literal(collection) });
  return z.union([z.string(), z.number(), named]).transform((value) => (typeof value === "object" ? value : { id: String(value as string), collection }));
}
