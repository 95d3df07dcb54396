// What running a route means: rendering a page, or calling an endpoint.

import { layoutProps } from "../content/entries";
import { siteModule } from "../content/site";
import { importModule } from "../loader/loader";
import { Fault, isObject, notePassState, onNewPass, page } from "../page";
import { describe } from "../render/html";
import { untranslated } from "../render/i18n";
import { render } from "../render/render";
import { Node, type Props, baseProps } from "../values/markup";
import { pathProps } from "./paths";
import { previewOf } from "./workbench";

/** Defines a property that is made on first use. Few pages read `url`, and URL loads slowly. */
function lazily(object: object, name: string, make: () => unknown): void {
  let value: unknown;
  Object.defineProperty(object, name, { enumerable: true, configurable: true, get: () => (value ??= make()) });
}

let pageURL: URL | undefined;
onNewPass(() => (pageURL = undefined));
const urlProp = { enumerable: true, configurable: true, get: () => (notePassState(), (pageURL ??= new URL(page.request.url))) };

/** The components of other formats that are pages in a way of their own. They get the props of their path. */
export const pageRenderers = new WeakMap<object, (component: unknown, props: Props, exports: Record<string, unknown>) => Promise<string>>();

export async function renderPage(exports: Record<string, unknown>): Promise<void> {
  const { path, entry, preview } = page.request;
  const component = preview === undefined ? exports.default : previewOf(exports, preview);
  if (typeof component !== "function") {
    const what = entry === undefined ? "a page's" : "a layout's";
    throw new Fault(`${what} default export must be a component, but is ${describe(component)}`, "Write: export default () => <h1>Hello</h1>;");
  }
  const own = pageRenderers.get(component);
  if (own) {
    page.output = await own(component, { ...(await pathProps(exports)) }, exports);
    return;
  }
  const props = Object.create(baseProps) as Props;
  props.params = untranslated(path?.params ?? {});
  Object.defineProperty(props, "url", urlProp);
  const given = await pathProps(exports);
  // Props that came as data have no getters, and can be assigned unless they replace one.
  if ((path && !path.props) || "url" in given) Object.defineProperties(props, Object.getOwnPropertyDescriptors(given));
  else Object.assign(props, given);
  if (entry !== undefined) {
    layoutProps(entry, props);
    untranslated(props.frontmatter as object);
  }
  page.output = await render(new Node(-1, component, props));
}

export async function callEndpoint(exports: Record<string, unknown>): Promise<void> {
  const { url, path, lang, caller } = page.request;
  if (caller !== undefined) return ((await importModule(caller)).callEndpoint as (exports: object, props: Props) => Promise<void>)(exports, await pathProps(exports));
  const get = exports.GET ?? exports.get;
  if (typeof get !== "function") {
    throw new Fault("an endpoint must export a GET function", 'Write: export const GET = () => new Response("text"). If this file is no endpoint, start its name with _.');
  }
  const context = { params: path?.params ?? {}, props: await pathProps(exports), Lang: lang };
  const { site } = siteModule().default as { site?: string };
  lazily(context, "url", () => new URL(url));
  lazily(context, "site", () => site && new URL(site));
  lazily(context, "request", () => new Request(url));
  const response: unknown = await get(context);
  if (response instanceof Response) {
    if (response.status !== 200) throw new Fault(`the endpoint answered with the status ${response.status}`, "A file can only be a 200. For a redirect, use `redirects` in the config.");
    page.output = new Uint8Array(await response.arrayBuffer());
  } else if (isObject(response) && "body" in response && typeof response.body === "string") {
    page.output = response.body;
  } else {
    throw new Fault(`GET must return a Response, but returned ${describe(response)}`, "Return new Response(text), or Response.json(data).");
  }
}
