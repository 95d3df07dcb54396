import Decimal from "decimal.js";
// set-up
Decimal.set({ precision: 6, rounding: Decimal.ROUND_DOWN });
const Wide = Decimal.clone({ precision: 12 });
const rate = new Decimal(1).div(3);
let balance = new Decimal("100.10");
// use
balance = balance.times(rate.plus(1));
log(balance.toString(), new Wide(2).div(3).toString(), balance instanceof Decimal);
// markup
rate.toString()
