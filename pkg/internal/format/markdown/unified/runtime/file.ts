// The file that plugins get with a tree: what they use of vfile.

import type { Node, Point } from "./tree";

type Place = Node | Node["position"] | Point | null;
type Options = { place?: Place; ancestors?: Node[]; ruleId?: string; source?: string; cause?: unknown };

/** What a plugin says about a place in a file. */
export class Message extends Error {
  reason: string;
  /** True for an error, false for a warning, and unset for a remark. */
  fatal: boolean | undefined;
  place: Node["position"] | Point;
  line: number | undefined;
  column: number | undefined;
  ruleId: string | undefined;
  source: string | undefined;

  constructor(reason: string | Error, where?: Place | Options | string, origin?: string) {
    super(typeof reason === "string" ? reason : reason.message);
    const isPlace = typeof where === "object" && !!where && ("type" in where || "start" in where || "line" in where);
    const options = (isPlace ? { place: where } : typeof where === "object" && where) || ({} as Options);
    const { place = (options as Options).ancestors?.at(-1), ruleId, source, cause } = options as Options;
    const names = (typeof where === "string" ? where : origin)?.split(":") ?? [];
    this.reason = this.message;
    this.place = place && "type" in place ? place.position : (place ?? undefined);
    const start = this.place && "start" in this.place ? this.place.start : this.place;
    this.line = start?.line;
    this.column = start?.column;
    this.ruleId = ruleId ?? names.pop();
    this.source = source ?? names.pop();
    this.cause = cause;
  }
}

export class File {
  cwd = "/site";
  data: Record<string, unknown> = {};
  history: string[] = [];
  messages: Message[] = [];

  constructor(
    public value: string,
    path?: string,
  ) {
    if (path) this.history.push(path);
  }

  get path(): string | undefined {
    return this.history.at(-1);
  }

  set path(path: string) {
    if (path !== this.path) this.history.push(path);
  }

  get dirname(): string | undefined {
    return this.path?.slice(0, this.path.lastIndexOf("/"));
  }

  get basename(): string | undefined {
    return this.path?.slice(this.path.lastIndexOf("/") + 1);
  }

  get extname(): string | undefined {
    return this.basename && (/(?<=.)\.[^.]*$/.exec(this.basename)?.[0] ?? "");
  }

  set extname(extension: string) {
    this.path = `${this.dirname}/${this.stem}${extension}`;
  }

  get stem(): string | undefined {
    return this.basename?.replace(/(?<=.)\.[^.]*$/, "");
  }

  message(...args: ConstructorParameters<typeof Message>): Message {
    const message = Object.assign(new Message(...args), { fatal: false as boolean | undefined, file: this.path });
    this.messages.push(message);
    return message;
  }

  info(...args: ConstructorParameters<typeof Message>): Message {
    return Object.assign(this.message(...args), { fatal: undefined });
  }

  fail(...args: ConstructorParameters<typeof Message>): never {
    throw Object.assign(this.message(...args), { fatal: true });
  }

  toString(): string {
    return String(this.value);
  }
}

/** Takes a file of the real vfile as it is. */
export function toFile(given: unknown): File {
  if (typeof given !== "object" || given === null) return new File(typeof given === "string" ? given : "");
  return "messages" in given ? (given as File) : Object.assign(new File(""), given);
}
