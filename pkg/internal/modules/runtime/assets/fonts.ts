// Fonts and workers as components. Neither renders anything in place.

import { Fault, page } from "../page";
import { browserSide } from "../render/dom";
import { runLater } from "../steps/steps";
import { fontFiles, workers } from "../values/kinds";
import type { Props } from "../values/markup";
import { withoutOriginalProps } from "./original";

/** Returns what importing a font gives. */
export function fontComponent(file: string, face: Record<string, string>): object {
  const component = (props: Props): null => {
    // name and shared are the original Kastro's. A font is one file for all pages anyway.
    const { subset, text, preload = true, display = "swap", name: family, shared: _, ...given } = withoutOriginalProps(props);
    const overrides: Props = { family, ...given };
    const unknown = Object.keys(overrides).find((name) => !(name in face));
    if (unknown) throw new Fault(`a font has no prop named ${unknown}`, "Its props are subset, text, family, weight, style, stretch, display and preload.");
    const described = Object.entries({ ...face, display }).map(([name, value]) => [name, String((overrides[name] ?? value) as string)]);
    const parts = [subset ?? [], text ?? []].flat();
    if (parts.some((part) => typeof part !== "string")) throw new Fault("a font's subset and text must be strings", 'Write subset="latin", or text="the characters to keep".');
    const use = { ...Object.fromEntries(described), file, subset: [subset ?? []].flat(), text: [text ?? []].flat().join(""), preload: !!preload };
    (page.fonts ??= new Map()).set(JSON.stringify(use), { ...use, site: page.context.site });
    return null;
  };
  fontFiles.set(component, file);
  return Object.freeze(Object.assign(component, face));
}

/** Returns what importing "kastro:./worker.js" gives. Its instance is the Worker. */
export function workerComponent(url: string): object {
  return function WorkerComponent(this: object, props: Props): null {
    const [unknown] = Object.keys(withoutOriginalProps(props));
    if (unknown) throw new Fault(`a worker has no prop named ${unknown}`, "Give it instance={worker}, and use that Worker in a handler or in dom.run.");
    workers.set(this, url);
    runLater(browserSide().started?.(this));
    return null;
  };
}
