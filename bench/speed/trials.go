package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A trial is one tool in one scenario, with a site of its own.
type trial struct {
	*scenario
	site    *site
	samples []sample
}

// run takes one more sample. Kastro's trial of a scenario comes before those of its peers.
func (t *trial) run(ctx context.Context, all []*trial) error {
	taken, err := t.measure(ctx, t.site)
	if err != nil {
		return err
	}
	t.samples = append(t.samples, taken)
	if kastro := fastest(all, t.scenario, "kastro"); kastro != nil && kastro != t {
		return sameMarkup(kastro.site, t.site)
	}
	return nil
}

func (t *trial) median(m metric) float64 {
	var values []float64
	for _, s := range t.samples {
		values = append(values, m.of(s))
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// fastest returns the trial of a scenario that took the least time among the tools of one name, or nil.
func fastest(trials []*trial, s *scenario, tool string) (best *trial) {
	for _, t := range trials {
		if t.scenario == s && t.site.tool.name == tool && (best == nil || t.median(wallTime) < best.median(wallTime)) {
			best = t
		}
	}
	return best
}

// A selection is what -only names. No case means all that are not optional, and no tool means Kastro and Hugo.
type selection struct{ cases, tools []string }

func parseSelection(names []string) (chosen selection, err error) {
	for _, name := range names {
		switch {
		case slices.Contains(caseNames(), name):
			chosen.cases = append(chosen.cases, name)
		case slices.Contains(toolNames(), name):
			chosen.tools = append(chosen.tools, name)
		default:
			return chosen, fmt.Errorf("-only knows %s, and not %q", strings.Join(knownNames(), ","), name)
		}
	}
	return chosen, nil
}

// trials returns the chosen trials, and those that they are compared with.
func (chosen selection) trials(scenarios []*scenario, tools []*tool) (trials []*trial) {
	named := func(s *scenario) bool {
		return slices.Contains(chosen.cases, s.name) || len(chosen.cases) == 0 && !s.optional
	}
	if len(chosen.tools) == 0 {
		chosen.tools = []string{"kastro", "hugo"}
	}
	for _, s := range scenarios {
		for _, t := range tools {
			needs := func(other *scenario) bool {
				return named(other) && (other == s || other.base == s && t.name == "kastro" || other.sameAs == s && t.name != "kastro")
			}
			if slices.Contains(chosen.tools, t.name) && s.builtBy(t) && slices.ContainsFunc(scenarios, needs) {
				trials = append(trials, &trial{scenario: s, site: &site{design: s.design, tool: t, posts: s.posts}})
			}
		}
	}
	return trials
}

func (s *scenario) builtBy(t *tool) bool {
	return t.name == "kastro" || slices.Contains(s.peers, t.name)
}

func knownNames() []string { return slices.Concat(caseNames(), toolNames()) }

func caseNames() (names []string) {
	for _, s := range plan(0) {
		if !slices.Contains(names, s.name) {
			names = append(names, s.name)
		}
	}
	return names
}

func toolNames() (names []string) {
	for _, t := range allTools("hugo") {
		names = append(names, t.name)
	}
	return names
}
