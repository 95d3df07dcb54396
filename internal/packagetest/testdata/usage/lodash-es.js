import { cloneDeep, debounce, groupBy, memoize, merge, once, uniqueId } from "lodash-es";
// set-up
const settings = merge({ page: { size: 2 } }, { page: { sort: "name" } });
let computed = 0;
const square = memoize((n) => (computed++, n * n));
square(2);
const first = uniqueId("row");
const greet = once(() => log("hello"));
const save = debounce((copy) => log("saved", JSON.stringify(copy)), 1000);
// use
greet();
save(null);
save(cloneDeep(settings));
save.flush();
log(square(settings.page.size++), computed, first, uniqueId("row"), JSON.stringify(groupBy([1.2, 1.7, 2.1], Math.floor)));
// markup
first + square(3)
