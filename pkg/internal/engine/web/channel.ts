// MessageChannel, which schedulers use to wait for the next turn.

import { structuredClone } from "./clone";
import { Event, EventTarget } from "./events";
import { setTimer } from "./host";

const others = new WeakMap<MessagePort, MessagePort>();

export class MessagePort extends EventTarget {
  onmessage: ((event: Event) => void) | null = null;

  constructor() {
    super();
    this.addEventListener("message", (event) => this.onmessage?.(event));
  }

  postMessage(message: unknown): void {
    const [target, data] = [others.get(this), structuredClone(message)];
    setTimer(() => target?.dispatchEvent(Object.assign(new Event("message"), { data })), 0, false);
  }

  close(): void {
    others.delete(others.get(this)!);
    others.delete(this);
  }

  // A port delivers from the start, and a finished page waits for none.
  start(): void {}
  ref(): void {}
  unref(): void {}
}

export class MessageChannel {
  readonly port1 = new MessagePort();
  readonly port2 = new MessagePort();

  constructor() {
    others.set(this.port1, this.port2).set(this.port2, this.port1);
  }
}
