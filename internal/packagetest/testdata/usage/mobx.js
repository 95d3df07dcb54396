import { configure, makeAutoObservable, reaction } from "mobx";
// set-up
configure({ enforceActions: "always" });
class Order {
  price = 4;
  amount = 1;
  constructor() {
    makeAutoObservable(this);
  }
  get total() {
    return this.price * this.amount;
  }
  add(amount) {
    this.amount += amount;
  }
}
const order = new Order();
order.add(2);
reaction(
  () => order.total,
  (total, before) => log("total", before, total),
);
// use
order.add(1);
log(order.amount, order.total, order instanceof Order);
// markup
order.total
