// What the runtime offers to the modules in the folder kastro alone. Sites do not get this file.

declare module "kastro:internal" {
  /** Its children's components wait in `steps`, and start when those are called. */
  export const Image: (props: object) => JSX.Element;
  export function Gate(props: { steps: (() => void)[] | undefined; children: unknown }): JSX.Element;
  export function keyOf(markup: unknown): unknown;
}

// What kastro/schemas.ts uses of zod.
declare module "astro/zod" {
  interface Schema {
    transform(make: (value: unknown, context: { addIssue(issue: object): void }) => unknown): Schema;
  }
  export const z: Record<"string" | "number" | "literal" | "object" | "union", (part?: unknown) => Schema>;
}

declare module "astro:content" {
  export const getCollection: unknown;
}
