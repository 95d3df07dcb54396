// Calls one transform for the nodes of one tree.

import { Fault } from "kastro:core";
import { type Node, check, childrenOf, copy, isNode, nameOf, notANode } from "./nodes";

/** Work that yields what it must wait for, and so is async only if a transform is. */
export type Work<T> = Generator<PromiseLike<unknown>, T, unknown>;

/** Does some work, and returns a promise if it had to wait. */
export function finish<T>(work: Work<T>): T | Promise<T> {
  let step = work.next();
  if (step.done) return step.value;
  return (async () => {
    while (!step.done) step = work.next(await step.value);
    return step.value;
  })();
}

interface Place {
  node: Node;
  /** Undefined for the top. */
  siblings: Node[] | undefined;
  index: number;
}

/** Lists the nodes to visit, each after those that it holds. See hast.Branch for `selected`. */
function placesIn(tree: Node, selected: number[] | undefined): Place[] {
  const places: Place[] = [];
  let elements = 0;
  const visit = (node: Node, siblings: Node[] | undefined, index: number): void => {
    const children = childrenOf(node);
    if (children) for (let i = 0; i < children.length; i++) visit(children[i] as Node, children, i);
    if (!selected || (node.type === "element" && selected[places.length] === elements++)) places.push({ node, siblings, index });
  };
  visit(tree, undefined, 0);
  return places;
}

/**
 * Transforms a checked tree, which it changes. It returns what takes the tree's place, or
 * undefined if nothing has changed. What a transform returns is not visited, so it can
 * wrap the node that it was given.
 */
export function* walk(tree: Node, selected: number[] | undefined, call: (node: Node) => unknown, blame: string): Work<Node | null | undefined> {
  let outcome: Node | null | undefined;
  /** How far the rest of a list has moved. */
  const shifts = new Map<Node[], number>();
  const places = placesIn(tree, selected);
  for (let i = 0; i < places.length; i++) {
    const { node, siblings, index } = places[i] as Place;
    let result = call(copy(node, !selected));
    if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === "function") result = yield result as PromiseLike<unknown>;
    if (result === undefined) continue;
    if (result !== null && !isNode(result)) {
      const [what, hint] = notANode(result);
      throw new Fault(`${blame}it returned ${what} for ${nameOf(node)}`, `Return a node to replace it, null to remove it, or undefined to leave it. ${hint}`);
    }
    const made = result === null ? null : check(result as Node, blame, true);
    outcome = siblings ? tree : made;
    if (!siblings) break;
    const nodes = made === null ? [] : made.type === "root" ? made.children : [made];
    const shift = shifts.get(siblings) ?? 0;
    siblings.splice(index + shift, 1, ...nodes);
    shifts.set(siblings, shift + nodes.length - 1);
  }
  return outcome;
}
