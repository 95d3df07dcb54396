// node:process, and the global. It describes the same machine everywhere.

import { readsClock } from "../web/core";
import { elapsed, print, queueMicrotask, require, root, taskState } from "../web/host";
import { checkFunction, coded, lack, lacking, load, withLazy } from "./internal/support";

/** The release of Node whose answers the engine gives. */
const VERSION = "24.0.0";

interface State {
  emitter?: object;
  stdout?: object;
  stderr?: object;
  stdin?: object;
}

const state = () => taskState("process") as State;

function output(fd: 1 | 2): object {
  const { Writable } = load<typeof import("./stream")>("stream");
  const write = (chunk: unknown, _encoding: string, done: () => void): void => {
    print(fd === 1 ? "log" : "error", String(chunk).replace(/\n$/, ""));
    done();
  };
  return Object.assign(new Writable({ write }), { fd });
}

function hrtime(since: [number, number] = [0, 0]): [number, number] {
  const nanoseconds = Number(hrtime.bigint()) - since[0] * 1e9 - since[1];
  return [Math.floor(nanoseconds / 1e9), nanoseconds % 1e9];
}
hrtime.bigint = (): bigint => (readsClock(), BigInt(Math.round(elapsed() * 1e6)));

// It has no Symbol.toStringTag: packages such as axios would take that as leave to use node:http in place of fetch.
const process = {
  env: __engine.env,
  title: "kastro",
  pid: 1,
  ppid: 0,
  argv: ["/kastro"],
  argv0: "kastro",
  execArgv: [],
  execPath: "/kastro",
  exitCode: undefined,
  features: {},
  report: { excludeNetwork: false, getReport: () => ({ header: { glibcVersionRuntime: "2.36" }, sharedObjects: [] }) }, // which addons read to choose a file
  config: { variables: {} },
  hrtime,
  cwd: (): string => root,
  umask: (): number => 0o22,
  uptime: (): number => (readsClock(), elapsed() / 1000),
  memoryUsage: Object.assign(() => ({ rss: 0, heapTotal: 0, heapUsed: 0, external: 0, arrayBuffers: 0 }), { rss: () => 0 }),
  cpuUsage: () => ({ user: 0, system: 0 }),
  nextTick(callback: unknown, ...args: unknown[]): void {
    checkFunction("callback", callback);
    queueMicrotask(() => callback(...args));
  },
  emitWarning(warning: unknown, type?: string | { type?: string }): void {
    const name = (typeof type === "string" ? type : type?.type) ?? "Warning";
    if (name !== "DeprecationWarning") print("warn", warning instanceof Error ? String(warning) : `${name}: ${String(warning)}`);
  },
  exit(code = 0): never {
    throw coded("ERR_PROCESS_EXIT", `process.exit(${code}) was called, but code cannot end a build`);
  },
  getBuiltinModule(name: string): unknown {
    const { builtin, isBuiltin } = require("node/internal/builtins") as typeof import("./internal/builtins");
    return isBuiltin(name) ? builtin(name) : undefined;
  },
  dlopen: (): never => lack("a native addon"),
  ...lacking("process", "abort binding chdir kill"),
};

// Code reads these to tell Node from a browser, so a script cannot take over what follows from them.
const identity = { version: `v${VERSION}`, versions: { node: VERSION, v8: "13.6.0", modules: "137" }, release: { name: "node" }, platform: "linux", arch: "x64" };
for (const [name, value] of Object.entries(identity)) {
  Object.defineProperty(process, name, { get: () => (__engine.onIdentity?.(), value), enumerable: true, configurable: true });
}

// It takes listeners, which last for one task. The engine emits nothing.
const emitterMethods =
  "on once off addListener removeListener removeAllListeners prependListener prependOnceListener emit listeners rawListeners listenerCount eventNames setMaxListeners getMaxListeners";
for (const name of emitterMethods.split(" ")) {
  Reflect.set(process, name, (...args: unknown[]): unknown => {
    const emitter = (state().emitter ??= new (load<typeof import("./events")>("events"))());
    const result: unknown = Reflect.apply(Reflect.get(emitter, name) as () => unknown, emitter, args);
    return result === emitter ? process : result;
  });
}

export default withLazy(process, {
  stdout: () => (state().stdout ??= output(1)),
  stderr: () => (state().stderr ??= output(2)),
  stdin: () => (state().stdin ??= Object.assign(load<typeof import("./stream")>("stream").Readable.from([]), { fd: 0 })),
});

export { process };
