package link

import "slices"

// Definitions come before the steps, but an object that a repeated operation makes exists
// only once that has run. So whatever is built from it is delayed until then:
//
//	let store, api = {store};       let store, api;
//	button.onclick = store.reset;   store = createStore();
//	store = createStore();          api = {store};
//
// Then a result that only the next statement uses is written there, which gives the
// source's own chains back:
//
//	a = z.string(); b = a.min(1);   b = z.string().min(1);

type delayer struct {
	*emitter
	rank    map[*node]int   // of each step
	after   map[*node]*node // the step that a node must follow, or nil
	follows map[*node][]*node
}

func (e *emitter) delay() {
	lists := []*[]*node{&e.steps}
	for _, c := range e.chunks {
		lists = append(lists, &c.steps)
	}
	for _, list := range lists {
		*list = dropUnusedResults(*list)
	}
	e.countUsers()
	d := &delayer{emitter: e, rank: map[*node]int{}, after: map[*node]*node{}, follows: map[*node][]*node{}}
	for _, list := range lists {
		for _, step := range *list {
			d.rank[step] = len(d.rank)
			if step.result != nil {
				d.after[step.result] = step
			}
		}
	}
	if len(d.after) == 0 {
		return
	}
	for _, n := range slices.Clone(e.nodes) {
		if _, isStep := d.rank[n]; !isStep {
			d.visit(n)
		} else if last := d.latest(n); n.repeats != nil && last != nil && d.rank[last] >= d.rank[n] {
			e.fail(n.repeats, "the browser must repeat this, but cannot get hold of %s in time", lostHint)
		}
	}
	for _, list := range lists {
		var steps []*node
		for _, step := range *list {
			steps = append(append(steps, step), d.follows[step]...)
		}
		*list = steps
	}
	e.countUsers()
	for _, list := range lists {
		*list = chain(*list)
	}
	e.countUsers()
}

// dropUnusedResults undoes what an earlier round of linking asked for, and the last did not use.
func dropUnusedResults(steps []*node) []*node {
	for _, step := range slices.Backward(steps) {
		if step.declares == nil || step.result == nil || slices.ContainsFunc(step.result.users, func(user *node) bool { return user != step && user.role != removed }) {
			continue
		}
		*step.result = node{role: removed}
		step.text, step.result, step.declares = step.text[2:], nil, nil
		if step.onlyFetches {
			*step = node{role: removed}
		}
	}
	return slices.DeleteFunc(steps, func(step *node) bool { return step.role == removed })
}

// latest returns the last of the steps that must run before a node's text can.
func (d *delayer) latest(n *node) (last *node) {
	n.eachRef(func(to *node, lazy bool) {
		if lazy {
			return
		}
		if step := d.visit(to); step != nil && (last == nil || d.rank[step] > d.rank[last]) {
			last = step
		}
	})
	return last
}

// visit delays a node if it must, and returns the step that it then follows.
func (d *delayer) visit(n *node) *node {
	if step, seen := d.after[n]; seen {
		return step
	}
	d.after[n] = nil
	d.split(n)
	step := d.latest(n)
	d.after[n] = step
	if step == nil || n.class == nil && n.isInline() {
		return step
	}
	statement := n
	if n.role <= variable {
		statement = d.add(new(*n))
		*n = node{role: variable}
		statement.assigns = n
	}
	statement.role, statement.finishes = perform, nil
	d.follows[step] = append(d.follows[step], statement)
	return step
}

// split assigns later those fields of a literal that are not there by the time that it is first needed.
func (d *delayer) split(n *node) {
	for i, f := range n.fields {
		if f.key == nil || f.whole || f.key[0].text == "__proto__" {
			continue
		}
		key := f.key
		if f.plain != "" {
			key = text("[" + f.plain + "]")
		}
		statement := &node{role: perform, text: join([]piece{{ref: n, lazy: true}}, key, "=", f.value, ";\n")}
		if step := d.latest(statement); step != nil && step.time >= n.time {
			n.fields[i].value, n.deferred = hole(0), true
			d.follows[step] = append(d.follows[step], d.add(statement))
		}
	}
}

// chain writes each result that has one use at that use, if nothing runs in between.
func chain(steps []*node) []*node {
	var kept []*node
	for _, step := range steps {
		for len(kept) > 0 && step.takesInline(kept[len(kept)-1]) {
			last := kept[len(kept)-1]
			kept = kept[:len(kept)-1]
			// The step's text is `result=expression;`.
			*last.result = node{text: join("(", last.text[2:len(last.text)-1], ")"), users: []*node{step}, isCall: true}
			*last = node{role: removed}
		}
		kept = append(kept, step)
	}
	return kept
}

// takesInline reports whether a step can hold the one before it, in place of that one's result.
func (n *node) takesInline(before *node) bool {
	result := before.result
	if result == nil || before.declares == nil || len(result.users) != 2 {
		return false
	}
	// The result must come before the end of any call that was taken in already.
	found, tooLate := false, false
	var visit func(*node)
	visit = func(holder *node) {
		holder.eachRef(func(to *node, lazy bool) {
			switch {
			case lazy || found:
			case to == result:
				found = true
			case to.class == nil && to.role == constant && len(to.users) == 1 && !to.deferred:
				visit(to)
				tooLate = tooLate || to.isCall && !found
			}
		})
	}
	visit(n)
	return found && !tooLate
}
