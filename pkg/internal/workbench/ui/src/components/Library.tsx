import { Filter, LibraryNote, Shelves, drawLibrary } from "../app/choices";
import Icon from "./Icon";

export default function Library() {
  return (
    <nav class="library" aria-label="Previews and pages">
      <label class="filter">
        <Icon name="search" />
        <Filter type="search" placeholder="Filter" aria-label="Filter previews and pages" autocomplete="off" onInput={drawLibrary} />
      </label>
      <Shelves />
      <LibraryNote class="note" role="status" />
      <template id="ShelfTemplate"><div class="shelf"><h2 /><ul /></div></template>
      <template id="ItemTemplate"><li class="item"><button /><input type="checkbox" /></li></template>
    </nav>
  );
}
