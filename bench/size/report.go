package main

import (
	"errors"
	"fmt"
	"strings"
)

// How many times its twin's bytes Kastro may send.
const (
	totalLimit  = 1.25
	widgetLimit = 1.5
)

func (w widget) ratio() float64 { return float64(w.kastro) / float64(w.twin) }

func total(widgets []widget) widget {
	sum := widget{name: "total"}
	for _, w := range widgets {
		sum.kastro += w.kastro
		sum.twin += w.twin
	}
	return sum
}

func table(widgets []widget) string {
	const format = "| %-8s | %6v | %6v | %5s |\n"
	lines := []string{fmt.Sprintf(format, "Widget", "Kastro", "Twin", "Ratio"), "|----------|-------:|-------:|------:|\n"}
	row := func(w widget) {
		lines = append(lines, fmt.Sprintf(format, w.name, w.kastro, w.twin, fmt.Sprintf("%.2f", w.ratio())))
	}
	for _, w := range widgets {
		row(w)
	}
	row(total(widgets))
	return strings.Join(lines, "")
}

// check returns an error for each limit that is passed.
func check(widgets []widget) error {
	var errs []error
	within := func(w widget, limit float64) {
		if most := int(limit * float64(w.twin)); w.kastro > most {
			errs = append(errs, fmt.Errorf("%s: %d bytes is over the limit of %d, which is %g times the twin's", w.name, w.kastro, most, limit))
		}
	}
	for _, w := range widgets {
		within(w, widgetLimit)
	}
	within(total(widgets), totalLimit)
	return errors.Join(errs...)
}
