import mitt from "mitt";
// set-up
const bus = mitt();
let total = 0;
const add = (amount) => (total += amount);
bus.on("add", add);
bus.emit("add", 5);
bus.on("*", (type, payload) => log("event", type, payload));
// use
bus.emit("add", 2);
if (total > 8) bus.off("add", add);
log(total, bus.all.size);
// markup
total
