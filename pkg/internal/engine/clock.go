package engine

import (
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// `new Date()` does not yet depend on the clock: what code then reads from the date does.
// A page that shows the year can thus be kept until New Year. Such a date is known by its
// time, which lies in the task's `present`.

// now answers `new Date()`.
func (vm *VM) now(arguments) (any, error) {
	moment := time.Now().UnixMilli()
	vm.task.present = vm.task.present.spanning(Period{moment, moment + 1})
	return moment, nil
}

// NoteDates has any `new Date()` of this task count as a read of the time. It is for code
// that lives on, and so may read the date in a later task.
func (vm *VM) NoteDates() {
	vm.task.reads.Clock = vm.task.reads.Clock || vm.task.present != Period{}
}

// spanning returns the shortest period that has both, where the zero value is no time.
func (p Period) spanning(other Period) Period {
	if (p == Period{}) || (other == Period{}) {
		return p.within(other)
	}
	return Period{min(p.From, other.From), max(p.Until, other.Until)}
}

// noteDate notes that code has read a date down to a field: "FullYear", "Month", "Date" or
// "Day". Any other counts as the whole time.
func (vm *VM) noteDate(date qjs.Value, field string, zone *time.Location) {
	t := &vm.task
	if t.present.Until == 0 {
		return
	}
	moment, isDate := qjs.TimeOf(date)
	if !isDate || !(moment >= float64(t.present.From) && moment < float64(t.present.Until)) {
		return
	}
	year, month, day := time.UnixMilli(int64(moment)).In(zone).Date()
	start := func(year int, month time.Month, day int) int64 {
		return time.Date(year, month, day, 0, 0, 0, 0, zone).UnixMilli()
	}
	var period Period
	switch field {
	case "FullYear":
		period = Period{start(year, 1, 1), start(year+1, 1, 1)}
	case "Month":
		period = Period{start(year, month, 1), start(year, month+1, 1)}
	case "Date", "Day":
		period = Period{start(year, month, day), start(year, month, day+1)}
	default:
		vm.noteVolatile(&t.reads.Clock)
	}
	t.reads.Period = t.reads.Period.within(period)
}

// timeOf returns the time of a date, for code that will use no more of it than a field in the site's zone.
func (vm *VM) timeOf(args arguments) (any, error) {
	moment, isDate := qjs.TimeOf(args.value(0))
	if !isDate {
		return nil, nil
	}
	vm.noteDate(args.value(0), args.text(1), vm.pool.opts.Zone)
	return moment, nil
}

// watchDates has the language's own methods of Date note what they read.
func (vm *VM) watchDates() {
	date := vm.js.Field(vm.js.Global, "Date")
	prototype := vm.js.Field(date, "prototype")
	defer vm.js.Free(date, prototype)
	fields := map[string]string{"getUTCFullYear": "FullYear", "getUTCMonth": "Month", "getUTCDate": "Date", "getUTCDay": "Day"}
	vm.js.WatchMethods(prototype, func(name string) func(qjs.Value) {
		field := fields[name]
		return func(this qjs.Value) { vm.noteDate(this, field, time.UTC) }
	})
}
