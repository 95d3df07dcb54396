package link

import "slices"

// A block is a set of nodes that is written in one place: the top of the script,
// one row of a loop, or a chunk. Any division into blocks gives a right script.
// The one here aims to put each instance of a component into a block of its own,
// so that the instances come out alike and can share one loop.
//
//	let a = 0; one.onclick = () => log(a++);     block 1: a, one, its handler
//	let b = 0; two.onclick = () => log(b++);     block 2: b, two, its handler
//	                                             the top: log, if both use it
type block struct {
	nodes   []*node
	classes map[any]bool
	chunk   *chunk
	group   *group
	row
}

// partition gives every node a block. The top's nodes get none.
func (g *graph) partition() []*block {
	g.splitChunks()
	count := map[any]int{}
	for _, n := range g.nodes {
		if n.class != nil && n.block == nil {
			count[n.class]++
		}
	}
	repeated := func(n *node) bool { return n.class != nil && count[n.class] > 1 }
	var seeds []*node
	for _, n := range g.nodes {
		if n.block == nil && repeated(n) {
			n.block = &block{nodes: []*node{n}, classes: map[any]bool{n.class: true}}
			seeds = append(seeds, n)
		}
	}

	// A node may join a block if no single piece of code, and no two instances of
	// one, refer to it.
	exclusive := map[*node]bool{}
	for _, n := range g.nodes {
		by := map[any]*node{}
		exclusive[n] = (n.class == nil || repeated(n)) && !slices.ContainsFunc(n.users, func(user *node) bool {
			other := by[user.class]
			by[user.class] = user
			return user.class != nil && (!repeated(user) && n.class == nil || other != nil && other != user)
		})
	}
	for _, n := range seeds {
		n.eachRef(func(to *node, _ bool) {
			if exclusive[to] {
				n.block.absorb(to)
			}
		})
	}
	// Data brings along the data that it alone holds, and an instance its own functions.
	for changed := true; changed; {
		changed = false
		for _, n := range g.nodes {
			if n.block != nil || n.class != nil {
				continue
			}
			if n.role == repair {
				n.eachRef(func(to *node, _ bool) { changed = n.block == nil && to.block.absorb(n) || changed })
			} else if holder := soleBlock(n.users); holder != nil {
				changed = holder.absorb(n) || changed
			}
		}
	}
	for _, n := range g.nodes {
		if n.class == nil && n.block != nil && !n.isList {
			n.eachRef(func(to *node, _ bool) {
				if to.class != nil && exclusive[to] {
					n.block.absorb(to)
				}
			})
		}
	}

	var blocks []*block
	seen := map[*block]bool{nil: true}
	for _, n := range seeds {
		if !seen[n.block] {
			seen[n.block], blocks = true, append(blocks, n.block)
		}
	}
	return blocks
}

// soleBlock returns the block that all the users of a node are in, repairs aside.
func soleBlock(users []*node) (b *block) {
	for _, user := range users {
		if user.role == repair && user.block == nil {
			continue
		}
		if user.block == nil || b != nil && user.block != b {
			return nil
		}
		b = user.block
	}
	return b
}

// absorb adds a node, with the block that it is in, unless that would put the same
// code into the block twice.
func (b *block) absorb(n *node) bool {
	other := n.block
	switch {
	case b == nil || b == other || b.chunk != nil || other != nil && other.chunk != nil:
		return false
	case other == nil:
		other = &block{nodes: []*node{n}}
	}
	for class := range other.classes {
		if b.classes[class] {
			return false
		}
	}
	for class := range other.classes {
		b.classes[class] = true
	}
	for _, moved := range other.nodes {
		moved.block = b
	}
	b.nodes = append(b.nodes, other.nodes...)
	return true
}

// splitChunks moves into each chunk the nodes that nothing else reaches.
func (g *graph) splitChunks() {
	if len(g.chunks) == 0 {
		return
	}
	repairs := map[*node][]*node{}
	var roots []*node
	for _, n := range g.nodes {
		switch n.role {
		case repair:
			repairs[n.finishes] = append(repairs[n.finishes], n)
		case listen:
			roots = append(roots, n)
		}
	}
	reachedBy := map[*node]int{}
	reach := func(roots []*node) (reached []*node) {
		seen := map[*node]bool{}
		var visit func(n *node, _ bool)
		visit = func(n *node, _ bool) {
			if seen[n] {
				return
			}
			seen[n], reached = true, append(reached, n)
			reachedBy[n]++
			n.eachRef(visit)
			for _, r := range repairs[n] {
				visit(r, false)
			}
		}
		for _, n := range roots {
			visit(n, false)
		}
		return reached
	}
	reach(append(roots, g.steps...))
	for _, c := range g.chunks {
		c.block = &block{chunk: c, nodes: reach(append([]*node{c.namespace}, c.steps...))}
	}
	for _, c := range g.chunks {
		c.block.nodes = slices.DeleteFunc(c.block.nodes, func(n *node) bool { return reachedBy[n] > 1 })
		for _, n := range c.block.nodes {
			n.block = c.block
		}
	}
}
