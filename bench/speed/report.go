package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// A metric is one of the numbers in a sample.
type metric string

const (
	wallTime   metric = "time"
	peakMemory metric = "memory"
)

func (m metric) of(s sample) float64 {
	if m == wallTime {
		return s.wall.Seconds()
	}
	return float64(s.peak)
}

func (m metric) format(value float64) string {
	switch {
	case value == 0:
		return "unknown"
	case m == peakMemory:
		return fmt.Sprintf("%.0f MB", value/1e6)
	case value < 1:
		return fmt.Sprintf("%.0f ms", value*1e3)
	}
	return fmt.Sprintf("%.2f s", value)
}

func (t *trial) sorted(m metric) []float64 {
	var values []float64
	for _, s := range t.samples {
		values = append(values, m.of(s))
	}
	slices.Sort(values)
	return values
}

func (t *trial) median(m metric) float64 {
	values := t.sorted(m)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func resultsTable(trials []*trial) string {
	var b strings.Builder
	b.WriteString("| Case | Posts | Tool | Time | Fastest to slowest | Peak memory |\n|---|--:|---|--:|--:|--:|\n")
	for _, t := range trials {
		times := t.sorted(wallTime)
		fmt.Fprintf(&b, "| %s | %d | %s | %s | %s to %s | %s |\n", t.title, t.posts, t.site.tool.title(),
			wallTime.format(t.median(wallTime)), wallTime.format(times[0]), wallTime.format(times[len(times)-1]),
			peakMemory.format(t.median(peakMemory)))
	}
	return b.String()
}

// targetsTable leaves out a target if one of its sides was not measured.
func targetsTable(trials []*trial, targets []target) string {
	median := func(s *scenario, tool string, m metric) float64 {
		for _, t := range trials {
			if t.scenario == s && t.site.tool.name == tool {
				return t.median(m)
			}
		}
		return 0
	}
	var b strings.Builder
	for _, t := range targets {
		value := median(t.of, "kastro", t.metric)
		what, measured, limit := string(t.metric), t.metric.format(value), t.metric.format(t.limit)
		if t.against != nil {
			base := median(t.against, t.tool, t.metric)
			if base == 0 {
				continue
			}
			value /= base
			what, measured, limit = fmt.Sprintf("%s ÷ %s's", t.metric, capitalize(t.tool)), fmt.Sprintf("%.3g", value), fmt.Sprint(t.limit)
			if t.tool == "kastro" {
				what = fmt.Sprintf("%s ÷ that of %d posts", t.metric, t.against.posts)
			}
		}
		if value == 0 {
			continue
		}
		met := "yes"
		if value > t.limit {
			met = "**no**"
		}
		fmt.Fprintf(&b, "| %s | %d | %s | %s | %s | %s |\n", t.of.title, t.of.posts, what, measured, limit, met)
	}
	if b.Len() == 0 {
		return ""
	}
	return "| Case | Posts | Kastro's | Measured | At most | Met |\n|---|--:|---|--:|--:|---|\n" + b.String()
}

// conditions names the hardware and the versions.
func conditions(runs int, tools []*tool) string {
	hardware := []string{runtime.GOOS + "/" + runtime.GOARCH, fmt.Sprintf("%d cores", runtime.NumCPU())}
	if model := field("/proc/cpuinfo", "model name"); model != "" {
		hardware = append(hardware, model)
	}
	if kB, err := strconv.Atoi(strings.TrimSuffix(field("/proc/meminfo", "MemTotal"), " kB")); err == nil {
		hardware = append(hardware, fmt.Sprintf("%.0f GiB of memory", float64(kB)/(1<<20)))
	}
	var versions []string
	for _, t := range tools {
		versions = append(versions, t.title()+" "+t.version)
	}
	return fmt.Sprintf("Medians of %d runs on %s.\n%s; %s.\n", runs, strings.Join(hardware, ", "), strings.Join(versions, ", "), runtime.Version())
}

// field returns the value of a "name: value" line, or nothing on a system without the file.
func field(file, name string) string {
	data, _ := os.ReadFile(file)
	if match := regexp.MustCompile(`(?m)^` + name + `\s*:\s*(.*)`).FindSubmatch(data); match != nil {
		return string(match[1])
	}
	return ""
}

func (t *tool) title() string { return capitalize(t.name) }

func capitalize(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
