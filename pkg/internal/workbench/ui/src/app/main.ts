// Starts the workbench, and takes in the server's news.

import dom from "kastro/dom";
import { type News, follow } from "./api";
import { startCamera } from "./camera";
import { draw } from "./choices";
import { startDrafts } from "./drafts";
import { undo } from "./edits";
import { startFocus } from "./focus";
import { startInput } from "./input";
import { inspectAnew, startInspector } from "./inspector";
import { fill } from "./parts";
import { startSelection } from "./selection";
import { recall, remember, takeCatalogue } from "./settings";

export const SiteName = dom.p("SiteName");
export const Trouble = dom.div("Trouble");

function showTrouble(title: string, detail: string): void {
  if (Trouble.textContent !== title + detail) fill(Trouble, { strong: title, span: detail });
  Trouble.hidden = !title;
}

function take({ catalogue, errors = [] }: News): void {
  const [first] = errors;
  const place = [first?.file, first?.line].filter(Boolean).join(":");
  const more = errors.length > 1 ? `(and ${errors.length - 1} more in the terminal)` : "";
  showTrouble(first ? (place ? place + ": " : "") + first.message : "", [first?.hint, more].filter(Boolean).join(" "));
  if (catalogue) {
    takeCatalogue(catalogue);
    SiteName.textContent = catalogue.name;
    document.title = `${catalogue.name} · Kastro workbench`;
    draw();
  }
  inspectAnew();
}

export function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  remember("theme", dataset.theme);
}

export function start(): void {
  const theme = recall<string>("theme");
  if (theme) document.documentElement.dataset.theme = theme;
  startCamera();
  startSelection();
  startInput();
  startFocus();
  startDrafts();
  startInspector();
  addEventListener("keydown", (event) => {
    const isTyping = (event.target as Element).matches(":read-write");
    if (event.key !== "z" || !(event.ctrlKey || event.metaKey) || event.shiftKey || isTyping) return;
    event.preventDefault();
    void undo();
  });
  follow(take, () => showTrouble("The server has stopped", "The workbench carries on when kastro serve runs again."));
}
