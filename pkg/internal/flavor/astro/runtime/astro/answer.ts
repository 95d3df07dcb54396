// What a page or an endpoint answers with: a document, a redirect, a file of its own
// making, or nothing. See render.Answer.

import { Fault, type Props, ask, describe, isObject, page } from "kastro:core";
import { renderPage } from "./page";
import { Visit } from "./visit";

/** Response loads slowly, so it is not looked at for a value that is plainly none. */
const isResponse = (value: unknown): value is Response => isObject(value) && "headers" in value && value instanceof Response;

const tell = (answer: Bridge.AnswerIn): void => ask("astro.answer", answer);

async function bodyOf(response: Response): Promise<Uint8Array> {
  const { status, headers } = response;
  const body = new Uint8Array(await response.arrayBuffer());
  const location = headers.get("Location");
  if (status >= 300 && status < 400) {
    if (!location) throw new Fault(`a response with the status ${status} needs a Location header`, 'Write: return Astro.redirect("/new").');
    tell({ location, status });
  } else {
    // A text, even an empty one, comes with a type.
    tell(body.length === 0 && !headers.has("Content-Type") ? { empty: true } : { bare: true });
  }
  return body;
}

export async function answerPage(component: unknown, props: Props, exports: Record<string, unknown>): Promise<string> {
  let response: Response | undefined;
  const look = (result: unknown): unknown => (isResponse(result) ? void (response = result) : result);
  const watched = (given: Props): unknown => {
    const result = (component as (props: Props) => unknown)(given);
    return result instanceof Promise ? result.then(look) : look(result);
  };
  const markup = await renderPage(watched, props);
  if (response) return new TextDecoder().decode(await bodyOf(response));
  if (exports.partial === true && page.request.entry === undefined) tell({ bare: true });
  return markup;
}

export async function callEndpoint(exports: Record<string, unknown>, props: Props): Promise<void> {
  const get = exports.GET ?? exports.ALL;
  if (typeof get !== "function") {
    page.warnings.push({ message: "this endpoint makes no file, since it exports no GET function", hint: "A static site answers GET alone. If this file is no endpoint, start its name with _." });
    return void tell({ empty: true });
  }
  const response: unknown = await get(Object.assign(new Visit(), { props }));
  if (!isResponse(response)) throw new Fault(`GET must return a Response, but returned ${describe(response)}`, "Return new Response(text), or Response.json(data).");
  page.output = await bodyOf(response);
}
