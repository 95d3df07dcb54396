// What the runtime offers to the modules in the folder kastro alone. Sites do not get this file.

declare module "kastro:internal" {
  /** Its children's components wait in `steps`, and start when those are called. */
  export const Image: (props: object) => JSX.Element;
  export function Gate(props: { steps: (() => void)[] | undefined; children: unknown }): JSX.Element;
  export function keyOf(markup: unknown): unknown;
}
