// Lists are made of copies of the <template>s in the components.

export function copy<T extends HTMLElement = HTMLElement>(template: string): T {
  const { content } = document.getElementById(template) as HTMLTemplateElement;
  return document.importNode(content.firstElementChild as T, true);
}

export function part<T extends HTMLElement = HTMLElement>(within: Element, selector: string): T {
  return within.querySelector(selector) as T;
}

/** Sets the texts of some parts, by their selectors. */
export function fill<T extends Element>(within: T, texts: Record<string, string>): T {
  for (const [selector, text] of Object.entries(texts)) part(within, selector).textContent = text;
  return within;
}

/** Gives a parent its children, and moves none that is in place: a frame would reload, and a field lose its focus. */
export function arrange(parent: Element, children: Element[]): void {
  const wanted = new Set(children);
  for (const child of Array.from(parent.children)) if (!wanted.has(child)) child.remove();
  children.forEach((child, i) => {
    // Where the order has changed, the others move around the one that has the focus.
    if (child.parentElement === parent && child.contains(document.activeElement)) {
      while (parent.children[i] !== child) parent.append(parent.children[i] as Element);
    } else if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  });
}

/** Returns the child that has a key, or else a new copy of a template that is given it. */
export function keyed(parent: Element, key: string, template: string): HTMLElement {
  const found = (Array.from(parent.children) as HTMLElement[]).find((child) => child.dataset.key === key) ?? copy(template);
  found.dataset.key = key;
  return found;
}

export const baseName = (file: string): string => file.slice(file.lastIndexOf("/") + 1);

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1) + ".";
