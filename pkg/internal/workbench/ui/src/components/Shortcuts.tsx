import dom from "kastro/dom";
import Icon from "./Icon";

const SHORTCUTS: Record<string, [keys: string[], does: string][]> = {
  Canvas: [
    [["←", "↑", "↓", "→"], "Pan; with Shift while an element is selected"],
    [["+", "−"], "Zoom, as does a pinch, or Ctrl and the wheel"],
    [["0"], "Actual size"],
    [["1"], "Fit everything"],
    [["2"], "Fit the artboard"],
    [["I"], "Inspect, or interact"],
  ],
  Selection: [
    [["Tab", "Enter"], "Go to an artboard, and select in it"],
    [["↑", "↓"], "Parent, first child"],
    [["←", "→"], "Siblings"],
    [["E"], "Edit its first value"],
    [["Esc"], "Select nothing"],
  ],
  Values: [
    [["Enter"], "Save to the file"],
    [["↑", "↓"], "Add or take 1; 10 with Shift, 0.1 with Alt"],
    [["Esc"], "Discard, then return to the canvas"],
    [["Ctrl", "Z"], "Undo the last save"],
  ],
};

export default function Shortcuts() {
  const Dialog = dom.dialog("Shortcuts");
  return (
    <>
      <button id="Help" class="tool" aria-label="Keyboard shortcuts" title="Keyboard shortcuts" aria-haspopup="dialog" onClick={() => Dialog.showModal()}>
        <Icon name="keys" />
      </button>
      <Dialog aria-labelledby="ShortcutsTitle" onClick={(event) => event.target === Dialog && Dialog.close()}>
        <form method="dialog">
          <h2 id="ShortcutsTitle">Keyboard shortcuts</h2>
          {Object.entries(SHORTCUTS).map(([title, rows]) => (
            <>
              <h3>{title}</h3>
              <dl>{rows.map(([keys, does]) => <div><dt>{keys.map((key) => <kbd>{key}</kbd>)}</dt><dd>{does}</dd></div>)}</dl>
            </>
          ))}
          <button class="chip">Close</button>
        </form>
      </Dialog>
    </>
  );
}
