// SVG as people write it for cards. The test puts the fonts and the pictures into files/.
import { readFileSync } from "node:fs";

export const read = (name) => readFileSync("files/" + name);
export const dataURL = (name) => `data:image/${name.split(".")[1].replace("jpg", "jpeg")};base64,${read(name).toString("base64")}`;
export const svg = (body, size = 'width="300" height="160"') => `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${size}>${body}</svg>`;

export const shapes = svg(`
  <defs>
    <linearGradient id="sky" x2="1" y2="1"><stop stop-color="#1e3a8a"/><stop offset="1" stop-color="hsl(330, 80%, 60%)"/></linearGradient>
    <radialGradient id="glow"><stop stop-color="white"/><stop offset="1" stop-color="white" stop-opacity="0"/></radialGradient>
    <pattern id="dots" width="20" height="20" patternUnits="userSpaceOnUse"><circle cx="10" cy="10" r="3" fill="#fff4"/></pattern>
    <clipPath id="round"><circle cx="60" cy="80" r="40"/></clipPath>
    <mask id="fade"><circle cx="240" cy="60" r="50" fill="url(#glow)"/></mask>
    <filter id="shadow" x="-50%" y="-50%" width="200%" height="200%"><feDropShadow dx="4" dy="6" stdDeviation="4" flood-opacity=".6"/></filter>
  </defs>
  <style>.line { fill: none; stroke: gold; stroke-width: 4; stroke-linecap: round; stroke-dasharray: 12 8 }</style>
  <rect width="100%" height="100%" rx="16" fill="url(#sky)"/><rect width="300" height="40" fill="url(#dots)"/>
  <image xlink:href="${dataURL("photo.jpg")}" x="20" y="40" width="80" height="80" preserveAspectRatio="xMidYMid slice" clip-path="url(#round)"/>
  <rect x="190" y="10" width="100" height="100" fill="lime" mask="url(#fade)"/>
  <rect x="120" y="60" width="60" height="50" rx="8" fill="white" filter="url(#shadow)" transform="rotate(-8 150 85)"/>
  <path class="line" d="M20 140q60-30 130 0t130 0"/>`);

export const words = svg(`
  <rect width="300" height="160" fill="#fffbeb"/>
  <text x="16" y="44" font-family="Go Medium" font-size="30">Waffles &amp; <tspan fill="crimson">Ünïcode</tspan></text>
  <text x="284" y="84" font-family="Absent, Go Smallcaps" font-size="20" text-anchor="end" letter-spacing="2" text-decoration="underline">To the right</text>
  <path id="arc" d="M20 145q130-60 260 0" fill="none"/>
  <text font-size="16"><textPath xlink:href="#arc" startOffset="20">in the default font, on a path</textPath></text>`);
