// JSX that the build evaluated, and that the browser has to place: a component's children in
// a branch, say. Plain elements ship as their markup, and a component as a call of it.

import { Fault, Image, Node, type Props, type Recipe, Template, canShip, closures, library, page, pictures, recipes, renderAtOnce, resultOf, sheets, standIns, text } from "kastro:core";
import type { Bindings, Bound, BoundAttribute } from "./bindings";
import { setterOf } from "./setters";
import { Markup } from "./tokens";

const SVG_CHILD = /^<(circle|clipPath|defs|ellipse|g|image|line|linearGradient|marker|mask|path|pattern|polygon|polyline|radialGradient|rect|stop|symbol|text|tspan|use)[\s>]/;

/** A policy may forbid a style in markup that a script parses; see cloneBuilt. */
const withoutStyles = (html: string): string => html.replace(/<[a-z][^\s>]*(?:\s+[^\s=>]+(?:="[^"]*")?)*/gi, (tag) => tag.replace(/^((?:[^"]|"[^"]*")*?) style="/, '$1 data-z-style="'));

function restored(html: string, operations: unknown[][]): Recipe {
  return resultOf("restore", withoutStyles(html), SVG_CHILD.test(html), ...operations);
}

function describeTemplate(root: Template, all: Bound[]): Recipe {
  const operations: unknown[][] = [];
  const write = (child: unknown): string => {
    if (child instanceof Template) return child.parts.map((part, i) => (i % 2 === 0 ? (part as string) : write(part))).join("");
    if (typeof child === "string" || typeof child === "number") return text(String(child));
    if (child === null || child === undefined || typeof child === "boolean") return "";
    if (Array.isArray(child)) return child.map(write).join("");
    return `<template data-z="${operations.push([library("replace"), child]) - 1}"></template>`;
  };
  const markup = new Markup(write(root));
  const byTag = new Map<number, number[]>();
  for (const { id, at } of markup.tokens) {
    const tag = markup.tagBefore(at);
    if (!tag) continue;
    const place = tag.start + 1 + tag.name.length;
    byTag.set(place, [...(byTag.get(place) ?? []), operations.push(setterOf(tag.name, all[id] as BoundAttribute)) - 1]);
  }
  for (const [place, indexes] of byTag) markup.insert(place, ` data-z="${indexes.join(" ")}"`);
  return restored(markup.toString(), operations);
}

/** Returns the markup of something that only the build can render, if that needs no script. */
function renderFixed(node: Node, { all, effects }: Bindings): string | undefined {
  const { context } = page;
  const lists: unknown[][] = [page.bindings, page.later, page.faults, all, effects];
  const before = lists.map(({ length }) => length);
  page.context = { ...context, scope: { parent: undefined, isUnknown: true } };
  const html = renderAtOnce(node);
  page.context = context;
  const isFixed = lists.every(({ length }, i) => length === before[i]) && !html?.includes("<kastro:");
  lists.forEach((list, i) => (list.length = before[i] as number));
  return isFixed ? html : undefined;
}

const described = new WeakMap<object, Recipe | undefined>();

export function describeMarkup(markup: Node | Template, bindings: Bindings): Recipe | undefined {
  if (!described.has(markup)) described.set(markup, markup instanceof Template ? describeTemplate(markup, bindings.all) : describeNode(markup, bindings));
  return described.get(markup);
}

function describeNode(node: Node, bindings: Bindings): Recipe | undefined {
  const { tag, props } = node;
  const code = closures.get(tag as object);
  const isAsync = Object.prototype.toString.call(tag) === "[object AsyncFunction]";
  const isCall = typeof tag === "string" || standIns.has(tag as object) || (recipes.has(tag as object) && tag !== Image) || (!isAsync && !!code && canShip(code));
  const html = isCall || isAsync ? undefined : sheets.has(tag as object) ? "" : renderFixed(node, bindings);
  if (html !== undefined) return restored(html, []);
  if (isAsync) return undefined;
  return typeof tag === "function" ? resultOf("restoreComponent", tag, props) : resultOf("restoreTag", tag, props);
}

/** The props of an image that decide which files the build makes. */
const OPTIONS = "width height bundleWidth bundleHeight format formats quality widths densities priority inline inSvg rel".split(" ");

/** Renders an image for a tag in the browser's code. With no picture, its address is a string that the browser has. */
export function renderImage(picture: object | undefined, literals: Props, computed: string[]): { source?: string; html?: string; fault?: { message: string; hint?: string | undefined } } {
  const option = computed.find((name) => OPTIONS.includes(name) && (picture || (name !== "width" && name !== "height")));
  if (option) {
    const hint = `Write it out, as in ${option === "height" ? option : "width"}={200}, or use an <img> with an address that the build has made.`;
    return { fault: { message: `the browser would have to render %s, but the build needs its \`${option}\` to make the file`, hint } };
  }
  const sizes = picture ? {} : Object.fromEntries(computed.filter((name) => OPTIONS.includes(name)).map((name) => [name, 1]));
  try {
    const node = Image({ alt: "", ...sizes, ...literals, src: picture ?? "/" });
    const html = withoutStyles(renderAtOnce(new Template(-1, ["", node, ""])) ?? "");
    return picture && pictures.has(picture) ? { source: (picture as { src: string }).src, html } : { source: "", html: html.replace(' src="/"', "") };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { fault: { message: error.message, hint: error.hint } };
  }
}
