import type { Section } from "../app/cascade";
import { Announcer, Details, Welcome } from "../app/inspector";
import Icon from "./Icon";

const SECTIONS: Record<Section, string> = { own: "Rules", variables: "Variables", inherited: "Inherited", states: "Other states" };

export default function Inspector() {
  return (
    <aside class="inspector" aria-label="Inspector">
      <Announcer class="unseen" role="status" />
      <Welcome>
        <span class="mark"><Icon name="pointer" /></span>
        <h2>Select an element</h2>
        <p>See its component, its source and its CSS. A value that you change is saved to its file.</p>
        <p>Drag or scroll to pan. Pinch to zoom, or scroll with <kbd>Ctrl</kbd>.</p>
      </Welcome>
      <Details hidden>
        <section>
          <div class="heading"><h2 id="Component" tabindex={-1} /><code id="Element" /></div>
          <p id="Place" class="place" />
          <p id="Unmarked" class="note">Markdown, raw HTML or Kastro made this element. This is the nearest source around it.</p>
          <div id="Excerpt" />
          <div class="relatives"><span id="AncestorsLabel">Inside</span><ul id="Ancestors" aria-labelledby="AncestorsLabel" /></div>
          <div class="relatives"><span id="ChildrenLabel">Holds</span><ul id="Children" aria-labelledby="ChildrenLabel" /></div>
        </section>
        <section id="Cost">
          <div class="heading"><h3>Script in production</h3><strong id="Bytes" /></div>
          <p id="CostNote" class="note">Weighing…</p>
          <ul />
        </section>
        {Object.entries(SECTIONS).map(([name, title]) => (
          <section data-section={name}>
            <h3>{title}</h3>
            <div class="cards" />
            {name === "own" && <p class="note none">No rule matches this element.</p>}
          </section>
        ))}
      </Details>
      <template id="CrumbTemplate"><li><button /></li></template>
      <template id="LineTemplate"><div class="line"><span class="number" /><code /></div></template>
      <template id="LiveTemplate"><li class="live"><span class="name" /><span class="place" /><span class="size" /></li></template>
      <template id="CardTemplate">
        <div class="card" role="group">
          <div class="card-head"><code class="selector" /><span class="place" /></div>
          <div class="rows" />
          <p class="note locked" />
        </div>
      </template>
      <template id="RowTemplate">
        <div class="row">
          <span class="property" aria-hidden="true" />
          <span class="field">
            <span class="swatches" />
            <span class="dot" hidden />
            <textarea class="value" rows={1} spellcheck={false} autocapitalize="off" autocomplete="off" />
            <span class="important" />
          </span>
        </div>
      </template>
      <template id="SwatchTemplate"><span class="swatch"><input type="color" /></span></template>
    </aside>
  );
}
