import { batch, computed, effect, signal } from "@preact/signals-core";
// set-up
const width = signal(2);
const height = signal(3);
const area = computed(() => width.value * height.value);
width.value += 2;
const dispose = effect(() => {
  log("area", area.value);
});
// use
batch(() => {
  width.value++;
  height.value++;
});
if (width.peek() > 5) dispose();
log(width.value, area.value);
// markup
area.value
