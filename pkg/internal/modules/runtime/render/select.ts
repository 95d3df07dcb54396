// A <select> has no value attribute in HTML. As in React, its value marks the options.

import { attributeValue } from "./html";

// Options may come from any component, so they are found in the markup, where values are in double quotes.
const OPTION = /<option((?:\s+[^\s=>]+(?:="[^"]*")?)*)>([^<]*)/g;
const ATTRIBUTE = /\s+([^\s=>]+)(?:="([^"]*)")?/g;
const CHARACTERS: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#13;": "\r" };

const decode = (markup: string): string => markup.replace(/&(amp|lt|gt|quot|#13);/g, (entity) => CHARACTERS[entity] as string);

/** Returns the values that a select's `value` stands for. One that is `multiple` takes a list. */
export function chosenValues(value: unknown): unknown[] {
  return [value].flat().map((item) => attributeValue("value", item));
}

/** Returns the content of a select, with `selected` on the options that have one of the values, and on no other. */
export function markChosen(content: string, values: unknown[]): string {
  return content.replace(OPTION, (_, attributes: string, label: string) => {
    let value = label.replace(/[\t\n\f ]+/g, " ").replace(/^ | $/g, "");
    const others = attributes.replace(ATTRIBUTE, (whole, name: string, text: string | undefined) => {
      if (name === "value") value = text ?? "";
      return name === "selected" ? "" : whole;
    });
    return `<option${others}${values.includes(decode(value)) ? " selected" : ""}>${label}`;
  });
}
