// Works the search dialog. The browser loads this, and the index, when that first opens.

import { type IndexedPage, type Section, fold, rank, sectionsOf, termsOf } from "./rank";

const SHOWN = 20;
const SNIPPET = 160;

/** Returns an element with a text, in which the terms are marked. The text is never read as HTML. */
function marked(tag: string, text: string, terms: string[]): HTMLElement {
  const element = document.createElement(tag);
  const pattern = terms.toSorted((a, b) => b.length - a.length).map((term) => term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  let done = 0;
  for (const { index, 0: match } of fold(text).matchAll(new RegExp(pattern, "g"))) {
    const mark = document.createElement("mark");
    mark.textContent = text.slice(index, index + match.length);
    element.append(text.slice(done, index), mark);
    done = index + match.length;
  }
  element.append(text.slice(done));
  element.dir = "auto";
  return element;
}

/** Returns the text around the whole query, or else around its longest term. */
function snippet({ text, folded }: Section, terms: string[]): string {
  const wanted = [terms.join(" "), ...terms.toSorted((a, b) => b.length - a.length)];
  const at = wanted.map((term) => folded.text.indexOf(term)).find((index) => index >= 0) ?? 0;
  const start = at < 50 ? 0 : at - 40 + text.slice(at - 40, at).indexOf(" ") + 1;
  const shown = text.slice(start, start + SNIPPET);
  return (start > 0 ? "…" : "") + (start + SNIPPET < text.length ? `${shown.replace(/[.,]? \S{0,20}$/, "")}…` : shown);
}

function option(section: Section, index: number, terms: string[]): HTMLElement {
  const link = document.createElement("a");
  link.id = `Result${index}`;
  link.href = section.url;
  link.tabIndex = -1;
  link.setAttribute("role", "option");
  if (section.heading) link.append(marked("small", section.title, terms));
  link.append(marked("strong", section.heading || section.title, terms), marked("span", snippet(section, terms), terms));
  return link;
}

/** Loads the index, and from then on answers what is typed. The dialog's data attributes have the address and the words. */
export async function start(dialog: HTMLDialogElement, input: HTMLInputElement, status: HTMLElement): Promise<void> {
  const { index = "", results = "", none = "" } = dialog.dataset;
  const list = dialog.querySelector("[role=listbox]") as HTMLElement;
  const response = await fetch(index);
  const sections = sectionsOf((await response.json()) as IndexedPage[]);
  let options: HTMLElement[] = [];
  let selected = 0;

  const select = (next: number) => {
    options[selected]?.removeAttribute("aria-selected");
    selected = (next + options.length) % options.length;
    options[selected]?.setAttribute("aria-selected", "true");
    options[selected]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", options[selected]?.id ?? "");
  };

  const answer = () => {
    const terms = termsOf(input.value);
    const found = rank(sections, terms);
    options = found.slice(0, SHOWN).map((section, i) => option(section, i, terms));
    list.replaceChildren(...options);
    list.hidden = found.length === 0;
    input.ariaExpanded = `${found.length > 0}`;
    status.textContent = found.length > 0 ? results.replace("{n}", `${found.length}`) : terms.length > 0 ? none : "";
    select(0);
  };

  input.oninput = answer;
  input.onkeydown = (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") select(selected + 1);
    else if (event.key === "ArrowUp") select(selected - 1);
    else if (event.key === "Enter") options[selected]?.click();
    else return;
    event.preventDefault();
  };
  // A result on this very page loads no other, and would stay behind the dialog.
  list.onclick = (event) => {
    if (!event.ctrlKey && !event.metaKey) dialog.close();
  };
  answer();
}
