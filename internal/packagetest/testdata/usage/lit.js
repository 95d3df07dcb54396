import { LitElement, css, html } from "lit";
import { classMap } from "lit/directives/class-map.js";
// set-up
class TallyBadge extends LitElement {
  static properties = { count: { type: Number, reflect: true } };
  static styles = css`.odd { font-weight: 900 }`;
  constructor() {
    super();
    this.count = 0;
  }
  render() {
    return html`<span class=${classMap({ odd: this.count % 2 === 1 })} @click=${() => this.count++}>${this.count}</span>`;
  }
}
customElements.define("tally-badge", TallyBadge);
// use
const badge = document.querySelector("tally-badge") ?? document.body.appendChild(document.createElement("tally-badge"));
await badge.updateComplete;
const span = badge.shadowRoot.querySelector("span");
span.click();
await badge.updateComplete;
log(span.textContent, getComputedStyle(span).fontWeight, badge.getAttribute("count"), badge instanceof TallyBadge);
