// node:console.

import { console } from "../web/core";
import { lacking } from "./internal/support";

export default { ...Object.fromEntries(Object.getOwnPropertyNames(console).map((name) => [name, Reflect.get(console, name)])), ...lacking("console", "Console") };
