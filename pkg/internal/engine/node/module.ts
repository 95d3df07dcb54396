// node:module.

import { builtinNames, isBuiltin } from "./internal/builtins";
import { Module, requireFrom } from "./internal/require";
import { coded, lacking } from "./internal/support";
import { fileURLToPath } from "./url";

function createRequire(from: string | { href: string }): ReturnType<typeof requireFrom> {
  const file = typeof from === "string" && !from.startsWith("file:") ? from : fileURLToPath(String(from));
  if (!file.startsWith("/")) throw coded("ERR_INVALID_ARG_VALUE", `createRequire needs a file: URL or an absolute path, not "${file}"`, TypeError);
  return requireFrom(file.endsWith("/") ? `${file}index.js` : file);
}

export default Object.assign(Module, {
  Module,
  builtinModules: builtinNames(),
  createRequire,
  isBuiltin,
  enableCompileCache: () => ({ status: 3 }), // which says that it is off
  findSourceMap: () => undefined,
  syncBuiltinESMExports() {},
  ...lacking("module", "register registerHooks stripTypeScriptTypes"),
});
