// What a page means: a JSX runtime and a kastro/dom that run the components in the
// browser, with nothing stripped, and attach the very closures that they make.

type Props = Record<string, unknown>;
type Instance = { props?: Props; render?: (props: Props) => unknown };
type Component = ((this: Instance, props: Props) => unknown) & (new (props: Props) => Instance);

class Tag {
  constructor(
    public tag: string | HTMLElement | Component,
    public props: Props,
  ) {}
}

export const Fragment = ({ children }: Props): unknown => children;

export function jsx(tag: Tag["tag"], props: Props | null, ...children: unknown[]): Tag {
  return new Tag(tag, children.length > 0 ? { ...props, children: children.length > 1 ? children : children[0] } : { ...props });
}

const pending: Promise<unknown>[] = [];
const queue: (() => void)[] = [];
let hasStarted = false;

/** Runs a function once every component has started. */
export function late(fn: () => void): void {
  if (hasStarted) fn();
  else queue.push(fn);
}

function call(component: Component, { instance: tie, ...props }: Props): unknown {
  const isClass = typeof component.prototype?.render === "function";
  const instance = isClass ? new component(props) : (Object.create(component.prototype ?? Object.prototype) as Instance);
  (tie as ((instance: Instance) => void) | undefined)?.(instance);
  if (!isClass) return component.call(instance, props);
  instance.props ??= props;
  return instance.render?.(props);
}

function listen(element: HTMLElement, prop: string, handlers: unknown): void {
  const event = prop.slice(2).replace(/Capture$/, "").replace("Double", "dbl").toLowerCase();
  for (const handler of [handlers].flat()) element.addEventListener(event, handler as EventListener, prop.endsWith("Capture"));
}

function append(parent: Element, value: unknown): void {
  if (value instanceof Promise) {
    const gap = parent.appendChild(document.createElement("slot"));
    pending.push(value.then((result) => append(gap, result)));
  } else if (value instanceof Tag) {
    const { tag, props } = value;
    if (typeof tag === "function") return append(parent, call(tag, props));
    const element = parent.appendChild(typeof tag === "string" ? document.createElement(tag) : tag);
    for (const [prop, handlers] of Object.entries(props)) if (prop.startsWith("on")) listen(element, prop, handlers);
    if (typeof tag === "string") append(element, props.children);
  } else if (typeof value === "object" && value) {
    for (const item of value as Iterable<unknown>) append(parent, item);
  } else if (typeof value === "string" || typeof value === "number") parent.append(String(value));
}

export async function mount(page: Component): Promise<void> {
  append(document.body, jsx(page, null));
  for (const promise of pending) await promise;
  for (const fn of queue) fn();
  hasStarted = true;
}

export default {
  // A body can act on the element before its tag is reached, so it has its text from the start.
  span: (): HTMLElement => Object.assign(document.createElement("span"), { textContent: "text" }),
  text: { update: (element: HTMLElement, text: string): void => void ((element.firstChild as Text).data = text) },
  run: late,
};
