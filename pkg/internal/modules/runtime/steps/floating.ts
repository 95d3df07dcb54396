// Waits for the promises that steps made and dropped. One that the build never settles
// waits for the visitor, so its step belongs to the browser:
//
//   const ready = new Promise((resolve) => (start = resolve));
//   ready.then(play);

import { onNewPass, page } from "../page";
import { retry } from "./steps";

let giveUp: (() => void) | undefined;
onNewPass(() => (giveUp = undefined));

__engine.onIdle = (): boolean => {
  const waiting = giveUp;
  giveUp = undefined;
  waiting?.();
  return !!waiting;
};

export async function awaitFloating(): Promise<void> {
  const { floating } = page;
  for (const { promise } of floating) {
    if (page.again) break;
    await new Promise<unknown>((resolve, reject) => {
      giveUp = (): void => {
        for (const { step, settled } of floating) if (!settled) retry(step, "a promise that the build never settles");
        resolve(undefined);
      };
      promise.then(resolve, reject);
    });
  }
  giveUp = undefined;
}
