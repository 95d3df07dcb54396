import dom from "kastro/dom";
import { bodyHasTitle, field, languageOf, titleOf } from "../theme/entries";
import { word } from "../theme/words";

/** An entry's title and body, with a copy button on each block of code. */
export default function Prose({ entry, title, children }: { entry: Kastro.Entry; title?: string; children: Kastro.Child }) {
  const Root = dom.div("Prose");
  const [copy, copied, selected] = [word("copy"), word("copied"), word("selected")];
  const description = field(entry, "description");

  dom.run(() => {
    for (const pre of Root.querySelectorAll("pre")) {
      const frame = document.createElement("div");
      const button = document.createElement("button");
      frame.className = "code-frame";
      button.ariaLive = "polite";
      button.textContent = copy;
      button.onclick = async () => {
        try {
          await navigator.clipboard.writeText(pre.textContent.trimEnd());
          button.textContent = copied;
        } catch {
          // There is no clipboard without HTTPS, or without permission.
          getSelection()?.selectAllChildren(pre);
          button.textContent = selected;
        }
        setTimeout(() => (button.textContent = copy), 2000);
      };
      pre.before(frame);
      frame.append(pre, button);
    }
    // Not every browser lets the keyboard reach what scrolls.
    for (const table of Root.querySelectorAll("table")) {
      if (table.scrollWidth > table.clientWidth) table.tabIndex = 0;
    }
  });

  return (
    <Root class="prose" {...languageOf(entry)}>
      {!bodyHasTitle(entry) && (
        <>
          <h1>{title ?? titleOf(entry)}</h1>
          {description && <p class="lead">{description}</p>}
        </>
      )}
      {children}
    </Root>
  );
}
