import { create } from "d3-selection";
// set-up
const values = [3, 1];
const svg = create("svg").attr("viewBox", "0 0 100 20");
const draw = () =>
  svg.selectAll("rect").data(values).join("rect").attr("width", (value) => value * 10).on("pick", (event, value) => log("picked", value));
draw();
// use
values.unshift(values.length + 2);
draw().dispatch("pick");
log(svg.node().outerHTML);
