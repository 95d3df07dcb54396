import { extent, rollup, sum } from "d3-array";
import { format, formatDefaultLocale } from "d3-format";
import { scaleLinear, scaleOrdinal } from "d3-scale";
import { curveStep, line } from "d3-shape";
// set-up
formatDefaultLocale({ decimal: ",", thousands: ".", grouping: [3], currency: ["", " €"] });
const sales = [
  { shop: "north", amount: 1200 },
  { shop: "south", amount: 3400 },
];
const y = scaleLinear().domain(extent(sales, (sale) => sale.amount)).range([100, 0]);
y.clamp(true);
const colour = scaleOrdinal(["red", "green", "blue"]);
const path = line().x((_, i) => i * 10).y((sale) => y(sale.amount)).curve(curveStep);
// use
sales.push({ shop: sales.length % 2 ? "north" : "west", amount: sales.length * 1100 });
const totals = rollup(sales, (group) => sum(group, (sale) => sale.amount), (sale) => sale.shop);
log(path(sales), colour(sales.at(-1).shop), format("$,.2f")(totals.get("north")));
// markup
colour("south") + path(sales)
