// node:readline, for the lines of a stream. There is no terminal to ask.

import { EventEmitter, on } from "./events";
import { lacking } from "./internal/support";
import { StringDecoder } from "./string_decoder";

class Interface extends EventEmitter {
  #isClosed = false;

  constructor(given: EventEmitter | { input: EventEmitter }) {
    super();
    const input = "input" in given ? given.input : given;
    const decoder = new StringDecoder();
    let rest = "";
    const emitLines = (text: string): void => {
      const lines = text.split(/\r\n|\n|\r(?!$)/);
      rest = lines.pop()!;
      for (const line of lines) if (!this.#isClosed) this.emit("line", line);
    };
    input.on("data", (chunk: unknown) => emitLines(rest + decoder.write(chunk)));
    input.on("error", (error: unknown) => this.emit("error", error));
    input.on("end", () => {
      rest += decoder.end();
      if (rest) emitLines(`${rest}\n`);
      this.close();
    });
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.emit("close");
  }

  async *#lines(source: AsyncIterable<unknown[]>): AsyncGenerator<unknown> {
    for await (const [line] of source) yield line;
  }

  [Symbol.asyncIterator](): AsyncGenerator<unknown> {
    return this.#lines(on(this, "line", { close: ["close"] }));
  }
}

export default {
  Interface,
  createInterface: (options: ConstructorParameters<typeof Interface>[0]) => new Interface(options),
  ...lacking("readline", "clearLine clearScreenDown cursorTo emitKeypressEvents moveCursor"),
};
