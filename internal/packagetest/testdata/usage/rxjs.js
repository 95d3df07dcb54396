import { BehaviorSubject, Subject, combineLatest, filter, map, scan } from "rxjs";
// set-up
const clicks = new Subject();
const price = new BehaviorSubject(3);
const count = clicks.pipe(scan((sum, step) => sum + step, 0));
const totals = [];
combineLatest([count, price])
  .pipe(
    map(([amount, each]) => amount * each),
    filter((total) => total % 5 !== 0),
  )
  .subscribe((total) => totals.push(total));
clicks.next(1);
price.next(4);
// use
clicks.next(2);
price.next(price.value + 1);
log(totals.join());
// markup
totals.join() + price.getValue()
