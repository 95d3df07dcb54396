// astro:transitions. The browser's own transitions between documents take the router's place.

import { Template } from "kastro:core";
import { escape } from "./xml";

const STYLE = "<style>@media (prefers-reduced-motion:no-preference){@view-transition{navigation:auto}}</style>";

/** Go takes this out of its comment on a page that listens for the event; see build.settleRouter. */
const PAGE_LOAD = '<!--kastro:router <script type="module">addEventListener("load",()=>document.dispatchEvent(new Event("astro:page-load")))</script>-->';

export function ClientRouter({ fallback = "animate" }: { fallback?: string }): Template {
  // Scripts look for these to learn that a page has transitions.
  const marks = `<meta name="astro-view-transitions-enabled" content="true"><meta name="astro-view-transitions-fallback" content="${escape(fallback)}">`;
  return new Template(-1, [marks + STYLE + PAGE_LOAD]);
}

// These are for transition:animate, which warns that it has no effect.
export const fade = (): object => ({});
export const slide = (): object => ({});
