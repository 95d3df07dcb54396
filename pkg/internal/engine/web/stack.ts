// V8's Error.captureStackTrace, which packages call without asking whether it is there.

const FRAME = /^\s*at (?:(.*?) \()?(.*?)(?::(\d+):(\d+))?\)?$/;

/** Returns what Error.prepareStackTrace gets for a line of a stack. */
function callSite(line: string): object {
  const [, name, file, row, column] = FRAME.exec(line) ?? [];
  const answers = {
    getFunctionName: name && name !== "<anonymous>" ? name : null,
    getFileName: file,
    getScriptNameOrSourceURL: file,
    getLineNumber: Number(row) || null,
    getColumnNumber: Number(column) || null,
    getTypeName: null,
    getMethodName: null,
    getThis: undefined,
    getFunction: undefined,
    getEvalOrigin: undefined,
    isNative: false,
    isToplevel: true,
    isEval: false,
    isConstructor: false,
    isAsync: false,
    toString: line.trim().slice("at ".length),
  };
  return Object.fromEntries(Object.entries(answers).map(([method, answer]) => [method, () => answer]));
}

export function captureStackTrace(target: object): void {
  const lines = (new Error().stack ?? "").split("\n").filter((line) => line && !line.includes("(engine:") && !line.endsWith("(native)"));
  const prepare: unknown = Reflect.get(Error, "prepareStackTrace");
  const value: unknown = typeof prepare === "function" ? prepare(target, lines.map(callSite)) : lines.join("\n") + "\n";
  Object.defineProperty(target, "stack", { value, writable: true, configurable: true });
}
