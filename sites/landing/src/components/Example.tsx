import dom from "kastro/dom";
import scripts from "../examples/scripts.json";
import Code from "./Code";
import Css from "./Example.css";
import { Pane, Window } from "./Window";

interface Props {
  name: keyof typeof scripts;
  source: string;
  wide?: boolean;
  /** The example itself. */
  children: Kastro.Child;
}

/**
 * A component's source, the component at work, and the script of a page that has it alone.
 * `go test ./sites` checks scripts.json against the compiler, and rewrites it with -update.
 */
export default function Example({ name, source, wide, children }: Props) {
  const script = dom.i18n(scripts[name]);
  const bytes = new TextEncoder().encode(script).length;
  return (
    <Window wide={wide}>
      <Pane title={`${name}.tsx`}>
        <Code source={source} />
      </Pane>
      <Pane title={{ en: "All the script it needs", tr: "Gereken betiğin tamamı" }} badge={{ en: `${bytes} bytes`, tr: `${bytes} bayt` }}>
        {script ? <Code source={script} wrap /> : <p class={Css.Nothing}>{{ en: "None at all.", tr: "Hiç gerekmiyor." }}</p>}
      </Pane>
      <Pane title={{ en: "Live result", tr: "Canlı sonuç" }}>
        <div class={Css.Stage}>{children}</div>
      </Pane>
    </Window>
  );
}
