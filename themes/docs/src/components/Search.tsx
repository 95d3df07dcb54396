import dom from "kastro/dom";
import { fileURL } from "../theme/urls";
import { word } from "../theme/words";
import Icon from "./Icon";

export default function Search() {
  const Dialog = dom.dialog("Search");
  const Input = dom.input("Query");
  const Status = dom.p("Status");
  let started: Promise<void> | undefined;

  const open = () => {
    if (!Dialog.open) Dialog.showModal();
    Input.select();
    started ??= import("../theme/search")
      .then(({ start }) => start(Dialog, Input, Status))
      .catch(() => {
        Status.textContent = Dialog.dataset.failed as string;
        started = undefined;
      });
  };

  dom.run(() => {
    addEventListener("keydown", (event) => {
      const wanted = event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/" && !(event.target as Element).matches(":read-write,select");
      if (wanted) {
        event.preventDefault();
        open();
      }
    });
  });

  return (
    <>
      <button class="search-button needs-script" aria-haspopup="dialog" aria-keyshortcuts="/ Control+K Meta+K" onClick={open}>
        <Icon name="search" />
        <span>{word("search")}</span>
        <kbd aria-hidden="true">/</kbd>
      </button>
      <Dialog
        class="search"
        aria-label={word("search")}
        data-index={fileURL("search.json")}
        data-results={word("results")}
        data-none={word("noResults")}
        data-failed={word("searchFailed")}
        onClick={(event) => event.target === Dialog && Dialog.close()}
      >
        <div class="search-field">
          <Icon name="search" />
          <Input
            role="combobox"
            aria-label={word("search")}
            aria-controls="Results"
            aria-expanded={false}
            aria-autocomplete="list"
            placeholder={word("search")}
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            enterkeyhint="go"
          />
          <form method="dialog"><button class="tool" aria-label={word("close")}><Icon name="close" /></button></form>
        </div>
        <div id="Results" role="listbox" aria-label={word("search")} hidden />
        <Status role="status" dir="auto" />
      </Dialog>
    </>
  );
}
