// kastro/components. These are ordinary components, so a page pays only for those it uses.

import dom from "kastro/dom";
import { Gate, keyOf } from "kastro:internal";

export { Image } from "kastro:internal";

interface SwitchProps {
  id?: string;
  initialPane?: number | string;
  children?: unknown;
  [attribute: string]: unknown;
}

interface SwitchInstance {
  selectedPane: number;
  showPane(pane: number | string): void;
}

let unnamed = 0;

function Panes(self: SwitchInstance, keyed: boolean, { id, initialPane = 0, children, ...attributes }: SwitchProps): unknown {
  const panes = [children].flat(Infinity).filter((pane) => pane || pane === 0) as Kastro.Child[];
  const keys = keyed ? panes.map(keyOf) : [];
  const first = typeof initialPane === "number" ? initialPane : keys.indexOf(initialPane);
  if (panes[first] === undefined && panes.length > 0) {
    throw new RangeError(`initialPane is ${JSON.stringify(initialPane)}, but the panes are ${keyed ? keys.join(", ") : `0 to ${panes.length - 1}`}`);
  }
  const Root = dom.div(id ?? `Z-${unnamed++}`);
  // What each hidden pane's components do when they start.
  const waiting = panes.map((): (() => void)[] => []);
  const show = (index: number): void => {
    const pane = Root.children[index] as HTMLElement | undefined;
    if (!pane) throw new RangeError("no such pane");
    (Root.children[self.selectedPane] as HTMLElement).hidden = true;
    pane.hidden = false;
    self.selectedPane = index;
    for (const start of (waiting[index] as (() => void)[]).splice(0)) start();
  };
  self.selectedPane = first;
  self.showPane = keyed ? (pane) => show(typeof pane === "number" ? pane : keys.indexOf(pane)) : (show as SwitchInstance["showPane"]);
  return (
    <Root {...attributes}>
      {panes.map((pane, index) => (
        <div hidden={index !== first}>{index === first ? pane : <Gate steps={waiting[index]}>{pane}</Gate>}</div>
      ))}
    </Root>
  );
}

export function Switch(this: SwitchInstance, props: SwitchProps): unknown {
  return Panes(this, false, props);
}

export function KeyedSwitch(this: SwitchInstance, props: SwitchProps): unknown {
  return Panes(this, true, props);
}

export function Router({ routeHandler }: { routeHandler: (hash: string) => void }): null {
  if (typeof routeHandler !== "function") throw new TypeError("<Router> needs a function as its routeHandler");
  const route = (): void => routeHandler(location.hash.slice(1));
  dom.run(() => {
    addEventListener("hashchange", route);
    route();
  });
  return null;
}

Router.navigate = (hash: string): void => {
  location.hash = hash;
};
