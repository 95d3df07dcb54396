// node:tty. A build has no terminal, so no package colours what it returns.

import { lack } from "./internal/support";

class WriteStream {
  constructor() {
    lack("a terminal");
  }

  hasColors(): boolean {
    return false;
  }

  getColorDepth(): number {
    return 1;
  }
}

export default { isatty: (): boolean => false, WriteStream, ReadStream: class ReadStream extends WriteStream {} };
