import { Languages, Schemes, Widths, addWidth } from "../app/choices";
import { UndoButton, undo } from "../app/edits";
import { SiteName, switchTheme } from "../app/main";
import Logo from "../icon.svg";
import Icon from "./Icon";
import Shortcuts from "./Shortcuts";

export default function Toolbar() {
  return (
    <header class="toolbar">
      <div class="brand">
        <Logo inline alt="" width={24} />
        <div><h1>Workbench</h1><SiteName>Loading…</SiteName></div>
      </div>
      <div class="choices">
        <div class="choice" role="group" aria-labelledby="WidthLabel">
          <span id="WidthLabel">Width</span>
          <Widths class="chips" />
          <form onSubmit={addWidth}>
            <input type="number" min={100} max={5000} required placeholder="+ px" aria-label="Add a width, in pixels" />
          </form>
        </div>
        <div class="choice" role="group" aria-labelledby="SchemeLabel">
          <span id="SchemeLabel">Scheme</span>
          <Schemes class="chips" />
        </div>
        <div class="choice" role="group" aria-labelledby="LanguageLabel" hidden>
          <span id="LanguageLabel">Language</span>
          <Languages class="chips" />
        </div>
      </div>
      <div class="tools">
        <UndoButton class="tool" aria-label="Undo" title="Undo the last change" aria-disabled="true" onClick={undo}><Icon name="undo" /></UndoButton>
        <button id="Theme" class="tool" aria-label="Switch the workbench's theme" title="Switch the workbench's theme" onClick={switchTheme}><Icon name="theme" /></button>
        <Shortcuts />
      </div>
      <template id="ChipTemplate"><button class="chip" /></template>
    </header>
  );
}
