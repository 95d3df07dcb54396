import { Pages, Previews } from "../app/boards";
import { Stage, World, ZoomLevel, frame, zoomStep, zoomTo } from "../app/camera";
import { Blank } from "../app/choices";
import { Toast } from "../app/edits";
import * as input from "../app/input";
import { InspectButton, InteractButton, setMode } from "../app/input";
import { Trouble } from "../app/main";
import { Hovered, Selected } from "../app/selection";
import Icon from "./Icon";

export default function Canvas() {
  return (
    <Stage
      aria-label="Canvas"
      tabindex={0}
      data-mode="inspect"
      onPointerDown={input.onPointerDown}
      onPointerMove={input.onPointerMove}
      onPointerUp={input.onPointerUp}
      onPointerCancel={input.onPointerUp}
      onPointerLeave={input.onPointerLeave}
      onClick={input.onClick}
      onDoubleClick={input.onDoubleClick}
      onFocusIn={input.onFocusIn}
      onKeyDown={input.onKeyDown}
    >
      <World><Previews /><Pages class="subjects" /></World>
      <Blank hidden>The canvas is empty. Choose previews and pages from the list.</Blank>
      <Trouble class="floating" role="alert" hidden><strong /><span /></Trouble>
      <Toast class="floating" role="status" />
      <div class="dock floating" role="group" aria-label="Canvas tools">
        <InspectButton class="chip" aria-pressed="true" title="A click selects an element" onClick={() => setMode("inspect")}><Icon name="pointer" />Inspect</InspectButton>
        <InteractButton class="chip" aria-pressed="false" title="A click goes to the page" onClick={() => setMode("interact")}><Icon name="play" />Interact</InteractButton>
        <span class="divider" />
        <button class="tool" aria-label="Zoom out" title="Zoom out" onClick={() => zoomStep(-1)}><Icon name="minus" /></button>
        <button class="tool level" title="Actual size" onClick={() => zoomTo(1)}><ZoomLevel>100%</ZoomLevel></button>
        <button class="tool" aria-label="Zoom in" title="Zoom in" onClick={() => zoomStep(1)}><Icon name="plus" /></button>
        <button id="Fit" class="tool" aria-label="Fit everything" title="Fit everything" onClick={() => frame(World)}><Icon name="fit" /></button>
      </div>
      {[Hovered, Selected].map((Outline) => <Outline class="outline" aria-hidden="true" hidden><div class="padding" /><span class="tag" /></Outline>)}
      <template id="GroupTemplate"><div class="group"><h2 /><div class="subjects" /></div></template>
      <template id="SubjectTemplate"><div class="subject" /></template>
      <template id="BoardTemplate">
        <div class="board">
          <button class="board-name"><span class="board-title" /> <span class="board-details" /></button>
          <div class="paper"><iframe /></div>
        </div>
      </template>
    </Stage>
  );
}
