import dom from "kastro/dom";
import Css from "./Command.css";
import Icon from "./Icon";

/** A shell command, with a button that copies it. */
export default function Command({ id, text }: { id: string; text: string }) {
  const Line = dom.code(id);
  const Status = dom.output(`${id}-status`);
  let timer: number | undefined;

  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      Status.value = dom.i18n({ en: "Copied", tr: "Kopyalandı" });
    } catch {
      // The browser may refuse, as it does without HTTPS. The visitor can then copy the selection.
      getSelection()?.selectAllChildren(Line);
      Status.value = dom.i18n({ en: "Selected", tr: "Seçildi" });
    }
    clearTimeout(timer);
    timer = setTimeout(() => (Status.value = ""), 2000);
  };

  return (
    <div class={Css.Command}>
      <Line>{text}</Line>
      <Status />
      <button aria-label={{ en: "Copy the command", tr: "Komutu kopyala" }} aria-describedby={id} onClick={copy}>
        <Icon name="copy" />
      </button>
    </div>
  );
}
