// When a row's item is replaced, the row is rendered again, and the elements that are on the
// page take on what the new ones have. So they keep their focus, scroll and half-typed text.
// Each new element then points to the old one, which is where its bindings write.

import { type Target, listen, unlisten } from "./attributes";

const takeOn = (old: Target, fresh: Target): void => {
  fresh.kept_ = old;
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (name === "style") old.style.cssText = value;
    else if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const place = new Text();
  const children = [...old.childNodes];
  old.prepend(place);
  graft(place, children, [...fresh.childNodes]);
  place.remove();
  for (const name of (fresh.properties_ ?? []) as Iterable<"id">) if (old[name] !== fresh[name]) old[name] = fresh[name];
  (old.choose_ = fresh.choose_)?.();
  unlisten(old);
  for (const listener of fresh.listeners_ ?? []) listen(old, ...listener);
};

/** Puts some new nodes in place of the old ones that follow a node, but keeps each old element that has a like among them. */
export const graft = (cursor: ChildNode, olds: ChildNode[], freshes: ChildNode[]): void => {
  // A named element is in both lists, and has moved already.
  olds = olds.filter((old) => old.parentNode === cursor.parentNode);
  const isPlain = (node: ChildNode): node is Target => node instanceof Element && !(node as Target).isNamed_;
  for (const fresh of freshes) {
    const index = isPlain(fresh) ? olds.findIndex((old) => isPlain(old) && old.nodeName === fresh.nodeName) : -1;
    if (index < 0) cursor.after((cursor = fresh));
    else {
      const passed = olds.splice(0, index + 1);
      takeOn((cursor = passed.pop() as ChildNode) as Target, fresh as Target);
      for (const old of passed) old.remove();
    }
  }
  for (const old of olds) old.remove();
};
