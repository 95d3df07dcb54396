package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// A metric is one of the numbers in a sample.
type metric struct {
	of     func(sample) float64
	format func(float64) string
}

var (
	pageCount  = metric{func(s sample) float64 { return float64(s.pages) }, count}
	wallTime   = metric{func(s sample) float64 { return s.wall.Seconds() }, seconds}
	cpuTime    = metric{func(s sample) float64 { return s.cpu.Seconds() }, seconds}
	peakMemory = metric{func(s sample) float64 { return float64(s.peak) }, size}
	outputSize = metric{func(s sample) float64 { return float64(s.bytes) }, size}

	metrics = []metric{pageCount, wallTime, cpuTime, peakMemory, outputSize}
)

func count(value float64) string {
	if n := int(value); n >= 1000 {
		return fmt.Sprintf("%s,%03d", count(float64(n/1000)), n%1000)
	}
	return fmt.Sprintf("%.0f", value)
}

func seconds(value float64) string {
	if value < 1 {
		return fmt.Sprintf("%.0f ms", value*1e3)
	}
	return fmt.Sprintf("%.2f s", value)
}

func size(value float64) string {
	if value < 1e7 {
		return fmt.Sprintf("%.1f MB", value/1e6)
	}
	return count(math.Round(value/1e6)) + " MB"
}

// cell is empty for a number that is not known.
func (m metric) cell(value float64) string {
	if value == 0 {
		return ""
	}
	return m.format(value)
}

// progress describes the latest sample.
func (t *trial) progress() string {
	line := fmt.Sprintf("%-10s %-14.14s", t.name, t.site.tool.name+" "+t.site.tool.version)
	for _, m := range metrics {
		line += fmt.Sprintf(" %9s", m.cell(m.of(t.samples[len(t.samples)-1])))
	}
	return line
}

// table has a row for each trial, but for Hugo's, which are columns in Kastro's rows.
func table(trials []*trial) string {
	var b strings.Builder
	b.WriteString("| Case | Pages | Time | CPU | Memory | Output | Hugo's time | Time ÷ Hugo's | Memory ÷ Hugo's | Beside another case |\n")
	b.WriteString("|---|--:|--:|--:|--:|--:|--:|--:|--:|---|\n")
	for _, t := range trials {
		cells := []string{t.title}
		switch t.site.tool.name {
		case "hugo":
			continue
		case "eleventy", "astro":
			cells[0] = "the same with " + t.site.tool.title() + ", not compressed"
		}
		for _, m := range metrics {
			cells = append(cells, m.cell(t.median(m)))
		}
		cells = append(cells, besideHugo(t, fastest(trials, cmp.Or(t.sameAs, t.scenario), "hugo"))...)
		beside := ""
		if base := fastest(trials, t.base, "kastro"); base != nil {
			beside = t.compare(t, base)
		}
		fmt.Fprintf(&b, "| %s |\n", strings.Join(append(cells, beside), " | "))
	}
	return b.String()
}

func besideHugo(t, hugo *trial) []string {
	if hugo == nil {
		return make([]string, 3)
	}
	ratio := func(m metric) string {
		if hugo.median(m) == 0 || t.median(m) == 0 {
			return ""
		}
		return fmt.Sprintf("%#.2g", t.median(m)/hugo.median(m))
	}
	return []string{seconds(hugo.median(wallTime)), ratio(wallTime), ratio(peakMemory)}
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
