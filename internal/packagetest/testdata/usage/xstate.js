import { assign, createActor, createMachine } from "xstate";
// set-up
const machine = createMachine({
  context: { flips: 0 },
  initial: "off",
  states: {
    off: { on: { flip: "on" } },
    on: { entry: assign({ flips: ({ context }) => context.flips + 1 }), on: { flip: "off" } },
  },
});
const lamp = createActor(machine);
lamp.start();
lamp.send({ type: "flip" });
lamp.subscribe((state) => log("state", state.value));
// use
lamp.send({ type: "flip" });
log(lamp.getSnapshot().context.flips);
// markup
lamp.getSnapshot().value
