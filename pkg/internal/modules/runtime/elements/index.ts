// JSX as React's plain elements, for satori. Kastro's JSX is mostly text by the time that it is a
// value, so it is rendered, components and all, and the HTML is read back:
//
//   <p style={{ fontSize: 9 }}>Hi {name}</p>   →   { type: "p", props: { style: { fontSize: 9 }, children: "Hi Ada" } }

import { Fault, type Node, type Props, type Template, ask, isVoid, render } from "kastro:core";

interface Element {
  type: string;
  props: Props;
}

const TOKEN = /<!--.*?-->|<(\/?)([a-z][^\s/>]*)((?:[^>"']|"[^"]*"|'[^']*')*)>|[^<]+|</gis;
const ATTRIBUTE = /([^\s=/]+)(?:=(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
const DECLARATION = /([\w-]+)\s*:((?:[^;("']|\((?:[^()]|\([^()]*\))*\)|"[^"]*"|'[^']*'|[("'])*)/g;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

function unescape(text: string): string {
  return text.replace(/&(?:#(\d{1,6})|(\w+));/g, (entity, code?: string, name?: string) => (code ? String.fromCodePoint(Number(code)) : (ENTITIES[name as string] ?? entity)));
}

const camelCase = (name: string): string => name.replace(/[-:]([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** An address of one of the site's images becomes the image itself, since nothing serves it yet. */
const embedded = (text: string): string => (text.includes("kastro-image-") ? ask("embedImages", text) : text);

function styleOf(css: string): Props {
  const style: Props = {};
  for (const [, name = "", written = ""] of css.matchAll(DECLARATION)) {
    const value = written.trim();
    if (name.startsWith("--")) style[name] = value;
    // A number is in pixels, but for a line's height, where it is a factor.
    else style[camelCase(name)] = (name === "line-height" ? /^[\d.]+$/ : /^-?[\d.]+(px)?$/).test(value) ? Number.parseFloat(value) : embedded(value);
  }
  return style;
}

function propsOf(attributes: string): Props {
  const props: Props = {};
  for (const [, name = "", ...spellings] of attributes.matchAll(ATTRIBUTE)) {
    const value = unescape(spellings.find((spelling) => spelling !== undefined) ?? "");
    if (name === "style") props.style = styleOf(value);
    else if (name === "class") props.className = value;
    else props[/^(data|aria)-/.test(name) ? name : camelCase(name)] = /^(width|height)$/.test(name) && Number(value) ? Number(value) : embedded(value);
  }
  return props;
}

/** Adds a child. satori lays out a lone one otherwise than a list of one. */
function append({ props }: Element, child: Element | string): void {
  props.children = props.children === undefined ? child : [props.children, child].flat();
}

export async function toElements(markup: Template | Node): Promise<unknown> {
  const top: Element = { type: "", props: {} };
  const open = [top];
  for (const [token, closes, type, attributes = ""] of (await render(markup, false)).matchAll(TOKEN)) {
    const parent = open.at(-1) as Element;
    if (closes) open.length = Math.max(open.length - 1, 1);
    else if (type) {
      const element = { type, props: propsOf(attributes) };
      append(parent, element);
      if (!isVoid(type) && !attributes.endsWith("/")) open.push(element);
    } else if (!token.startsWith("<!--")) append(parent, unescape(token));
  }
  if (Array.isArray(top.props.children)) throw new Fault("a picture must be one element, but this is several", "Put them into a <div>.", markup.site);
  return top.props.children;
}
