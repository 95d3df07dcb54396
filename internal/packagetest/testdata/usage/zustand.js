import { createStore } from "zustand/vanilla";
import { subscribeWithSelector } from "zustand/middleware";
// set-up
const basket = createStore(
  subscribeWithSelector((set, get) => ({
    apples: 0,
    owner: "Ada",
    add: (count) => set({ apples: get().apples + count }),
  })),
);
basket.getState().add(2);
const stop = basket.subscribe(
  (state) => state.apples,
  (now, before) => log("apples", before, now),
);
// use
basket.getState().add(3);
basket.setState({ owner: basket.getState().owner + "!" });
if (basket.getState().apples > 6) stop();
log(JSON.stringify(basket.getState()), basket.getInitialState().apples);
// markup
basket.getState().apples
