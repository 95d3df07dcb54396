// DOMException.

// The names that have a legacy code, at that code's index.
const legacyNames = (
  "- IndexSize - HierarchyRequest WrongDocument InvalidCharacter - NoModificationAllowed NotFound NotSupported " +
  "InUseAttribute InvalidState Syntax InvalidModification Namespace InvalidAccess - TypeMismatch Security Network " +
  "Abort URLMismatch QuotaExceeded Timeout InvalidNodeType DataClone"
).split(" ");

export class DOMException extends Error {
  #name: string;

  constructor(message = "", name: string | { name?: string; cause?: unknown } = "Error") {
    super(message, typeof name === "object" ? name : undefined);
    this.#name = typeof name === "object" ? String(name?.name ?? "Error") : String(name);
  }

  override get name(): string {
    return this.#name;
  }

  get code(): number {
    const index = legacyNames.findIndex((name) => name + "Error" === this.#name);
    return Math.max(index, 0);
  }

  get [Symbol.toStringTag](): string {
    return "DOMException";
  }
}
