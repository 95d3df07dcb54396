// What schemas.ts imports.
declare module "astro/zod" {
  interface Schema {
    transform(make: (value: unknown, context: { addIssue(issue: object): void }) => unknown): Schema;
  }
  export const z: Record<"string" | "number" | "literal" | "object" | "union", (part?: unknown) => Schema>;
}

declare module "astro:content" {
  export const getCollection: unknown;
}
