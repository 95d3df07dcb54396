// Loads modules while code runs: for createRequire, and for a package whose require() or import()
// names a file that no bundler could foresee. Each task loads them afresh, so it notes what it read.

import { compileModule, require as engineFile, taskState } from "../../web/host";
import { dirname } from "../path";
import { builtin, isBuiltin } from "./builtins";
import { type Kind, jsonOf, resolveFile, searchPaths } from "./resolve";
import { coded, lack, wrongType } from "./support";

const cache = (): Record<string, Module | undefined> => taskState("modules") as Record<string, Module>;
const urls = () => engineFile("node/url") as typeof import("../url");

export class Module {
  id: string;
  filename: string;
  path: string;
  paths: string[];
  exports: unknown = {};
  loaded = false;
  children: Module[] = [];

  constructor(id = "") {
    this.id = this.filename = id;
    this.path = dirname(id);
    this.paths = id.startsWith("/") ? searchPaths(this.path) : [];
  }

  require(specifier: string): unknown {
    return requireFrom(this.filename)(specifier);
  }

  static _nodeModulePaths = searchPaths;

  static _resolveFilename(specifier: string, parent: { filename: string }): string {
    return requireFrom(parent.filename).resolve(specifier);
  }
}

/** Names the package that a file is in, after the `user` that led to it. */
function userOf(file: string, user: string | undefined): string | undefined {
  const name = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
  return !name || user?.split(" → ").at(-1) === name ? user : user ? `${user} → ${name}` : name;
}

function load(file: string, from: string | undefined): unknown {
  const known = cache()[file];
  if (known) return known.exports;
  const user = userOf(file, from);
  if (file.endsWith(".node")) lack(`the native addon ${file.slice(file.lastIndexOf("/") + 1)}`, user);
  const module = (cache()[file] = new Module(file));
  try {
    if (file.endsWith(".json")) module.exports = jsonOf(file);
    else compileModule(file).call(module.exports, module.exports, requireFrom(file, user), module, file, module.path);
  } catch (error) {
    delete cache()[file];
    throw error;
  }
  module.loaded = true;
  return module.exports;
}

export interface Require {
  (specifier: string): unknown;
  resolve(specifier: string, options?: { paths?: string[] }): string;
  /** What import() and import.meta become in a module that was not bundled. */
  import(specifier: unknown): Promise<unknown>;
  meta(): object;
}

/** Returns the require function of a file. `user` is the chain of packages that leads to it. */
export function requireFrom(file: string, user = userOf(file, undefined)): Require {
  function locate(specifier: string, kind: Kind, folders = [dirname(file)]): string {
    if (typeof specifier !== "string") throw wrongType("id", "of type string", specifier);
    if (isBuiltin(specifier)) return specifier;
    const found = resolveFile(specifier.startsWith("file:") ? urls().fileURLToPath(specifier) : specifier, folders, kind);
    if (found) return found;
    const error = coded(kind === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND", `Cannot find module '${specifier}', which ${user ?? file} asks for`);
    throw Object.assign(error, { requireStack: [file] });
  }
  const loadAs = (specifier: string, kind: Kind): unknown => (isBuiltin(specifier) ? builtin(specifier, user) : load(locate(specifier, kind), user));
  const resolve = (specifier: string, options?: { paths?: string[] }): string => locate(specifier, "require", options?.paths);
  const require = Object.assign((specifier: string) => loadAs(specifier, "require"), {
    resolve: Object.assign(resolve, { paths: () => searchPaths(dirname(file)) }),
    main: undefined,
    extensions: { ".js": load, ".json": load },
    async import(specifier: unknown): Promise<unknown> {
      const exports = loadAs(String(specifier), "import") as { __esModule?: boolean } | undefined;
      return exports?.__esModule ? exports : { ...exports, default: exports };
    },
    meta: () => ({
      url: urls().pathToFileURL(file).href,
      filename: file,
      dirname: dirname(file),
      resolve: (specifier: string) => (isBuiltin(specifier) ? specifier.replace(/^(node:)?/, "node:") : urls().pathToFileURL(locate(specifier, "import")).href),
    }),
  });
  return Object.defineProperty(require, "cache", { get: cache });
}
