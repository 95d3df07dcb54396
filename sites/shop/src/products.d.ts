// A site with a schema needs none of this. This one has no packages, and so no schema.
declare namespace Kastro {
  interface Collections {
    products: Omit<import("./catalogue.ts").Product, "id">;
  }
}
