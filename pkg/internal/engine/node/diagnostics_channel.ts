// node:diagnostics_channel, to which packages report what they do.

import { taskState } from "../web/host";
import type { Method } from "./internal/support";

type Name = string | symbol;
type Subscriber = (message: unknown, name: Name) => void;

/** Subscriptions last for one task. */
const subscribers = () => taskState("channels") as Record<Name, Subscriber[] | undefined>;
const hasSubscribers = (name: Name): boolean => Object.hasOwn(subscribers(), name) && subscribers()[name]!.length > 0;
const listOf = (name: Name): Subscriber[] => (hasSubscribers(name) ? subscribers()[name]! : []);

function subscribe(name: Name, subscriber: Subscriber): void {
  subscribers()[name] = [...listOf(name), subscriber];
}

function unsubscribe(name: Name, subscriber: Subscriber): boolean {
  const before = listOf(name);
  subscribers()[name] = before.filter((other) => other !== subscriber);
  return before.includes(subscriber);
}

class Channel {
  readonly name: Name;

  constructor(name: Name) {
    this.name = name;
  }

  get hasSubscribers(): boolean {
    return hasSubscribers(this.name);
  }

  subscribe(subscriber: Subscriber): void {
    subscribe(this.name, subscriber);
  }

  unsubscribe(subscriber: Subscriber): boolean {
    return unsubscribe(this.name, subscriber);
  }

  publish(message: unknown): void {
    for (const subscriber of listOf(this.name)) subscriber(message, this.name);
  }

  runStores(message: unknown, run: Method, self?: unknown, ...args: unknown[]): unknown {
    this.publish(message);
    return run.apply(self, args);
  }
}

/** It runs what it is given, and cannot be subscribed to. */
function tracingChannel(name: string): object {
  const trace = (run: Method, _context?: unknown, self?: unknown, ...args: unknown[]): unknown => run.apply(self, args);
  return {
    ...Object.fromEntries(["start", "end", "asyncStart", "asyncEnd", "error"].map((event) => [event, new Channel(`tracing:${name}:${event}`)])),
    hasSubscribers: false,
    traceSync: trace,
    tracePromise: trace,
    traceCallback: (run: Method, _position?: number, ...rest: unknown[]) => trace(run, ...rest),
  };
}

export default { Channel, channel: (name: Name) => new Channel(name), hasSubscribers, subscribe, unsubscribe, tracingChannel };
