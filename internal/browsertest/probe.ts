// Runs inside the page under test. Each function throws until its element is
// ready, and the Go side calls it again.

function find(selector: string): Element {
  const element = document.querySelector(selector);
  if (!element) throw new Error("no element matches");
  return element;
}

function middle(element: Element): [number, number] {
  // A link that wraps has a box per line, and nothing in the middle of them all.
  const box = [...element.getClientRects()].find((r) => r.width > 0 && r.height > 0);
  if (!box) throw new Error("the element is not displayed");
  return [
    (Math.max(box.left, 0) + Math.min(box.right, innerWidth)) / 2,
    (Math.max(box.top, 0) + Math.min(box.bottom, innerHeight)) / 2,
  ];
}

/** Scrolls to an element, and returns a point where a click will reach it. */
export async function aim(selector: string): Promise<[number, number]> {
  const element = find(selector);
  if (!element.contains(document.elementFromPoint(...middle(element)))) {
    element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  }
  const before = middle(element);
  await new Promise(requestAnimationFrame);
  const point = middle(element);
  if (String(point) !== String(before)) throw new Error("the element is still moving");
  const hit = document.elementFromPoint(...point);
  if (!element.contains(hit)) {
    throw new Error(`a click would land on ${hit?.outerHTML.slice(0, 120) ?? "nothing"}`);
  }
  return point;
}

/** Focuses an element, with the caret after any text that it has. */
export function focus(selector: string): void {
  const element = find(selector);
  if (document.activeElement === element) return;
  if (element instanceof HTMLElement) element.focus();
  if (document.activeElement !== element) throw new Error("the element does not take the focus");
  getSelection()?.modify("move", "forward", "documentboundary");
}

export function text(selector: string): string {
  return find(selector).textContent ?? "";
}

/** Lets the tasks that are already queued run, and report their errors. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
