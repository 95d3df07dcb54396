// The props that attach handlers, derived from lib.dom's map of events.

declare namespace Kastro {
  /** An event as a handler on the element E gets it. */
  type EventOn<E, Kind = Event> = Kind & { readonly currentTarget: E };

  /** A handler, or several. */
  type Handler<E, Kind = Event> = ((this: E, event: EventOn<E, Kind>) => unknown) | readonly Handler<E, Kind>[] | Absent;

  /** A video has every event that other elements have, and a few more. */
  type Events = HTMLVideoElementEventMap & { doubleclick: MouseEvent };

  /** The DOM's names do not show where their words end. These are the words that another follows. */
  type EventWord =
    | "animation" | "aux" | "before" | "can" | "capture" | "composition" | "context" | "cue" | "dbl" | "double" | "drag"
    | "duration" | "focus" | "form" | "fullscreen" | "got" | "key" | "load" | "loaded" | "lost" | "mouse" | "play" | "pointer"
    | "rate" | "scroll" | "select" | "selection" | "slot" | "time" | "touch" | "transition" | "volume";

  /** "keydown" gives "Keydown" and "KeyDown". */
  type Capitalized<Name extends string, Word extends string = EventWord> =
    | Capitalize<Name>
    | (Word extends unknown ? (Name extends `${Word}${infer Rest}` ? `${Capitalize<Word>}${Capitalized<Rest>}` : never) : never);

  type HandlerProps = {
    [Name in keyof Events as `on${Capitalized<Name>}${"" | "Capture"}` | `on:${Exclude<Name, "doubleclick">}`]: Events[Name];
  };

  type Handlers<E> = { [Prop in keyof HandlerProps]?: Handler<E, HandlerProps[Prop]> } & {
    /** In lower case it may also be HTML's attribute, with code as text. */
    [Name in keyof Events as `on${Name}`]?: Handler<E, Events[Name]> | string;
  } & {
    // This covers the known events too, so it must let their handlers through.
    [custom: `on:${string}`]: Handler<E, CustomEvent> | CallableFunction | readonly (CallableFunction | readonly unknown[] | Absent)[];
  };
}
