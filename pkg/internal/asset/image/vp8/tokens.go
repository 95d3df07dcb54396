package vp8

import (
	"slices"
	"sync"
)

// The kinds of block, each with probabilities of its own.
const (
	planeAC = iota // luma whose first coefficient is in the block of planeDC
	planeDC
	planeChroma
	planeSubblock
)

const (
	treeSize   = 11 // decisions in the tree of tokens
	tokenProbs = 4 * 8 * 3 * treeSize
	maxLevel   = 2047
	maxPriced  = 67 // larger levels take the same path through the tree
)

// bands groups the positions in a block. The last entry is never coded.
var bands = [17]uint8{0, 1, 2, 3, 6, 4, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7, 0}

// treeAt returns where the probabilities of a tree start.
func treeAt(plane, position int, context uint8) int {
	return ((plane*8+int(bands[position]))*3 + int(context)) * treeSize
}

// A decision is one bit to write, with the index of its probability above it. An index from
// tokenProbs on stands for a fixed probability.
type decision uint16

func decide(index int, bit bool) decision {
	if bit {
		return decision(2*index + 1)
	}
	return decision(2 * index)
}

// categories are the ranges of large levels: where each starts, and the probabilities of the
// bits that count from there.
var categories = [...]struct {
	least int
	probs []uint8
}{
	{5, []uint8{159}},
	{7, []uint8{165, 145}},
	{11, []uint8{173, 148, 140}},
	{19, []uint8{176, 155, 140, 135}},
	{35, []uint8{180, 157, 141, 134, 130}},
	{67, []uint8{254, 254, 243, 230, 196, 177, 153, 140, 133, 130, 129}},
}

// appendLevel adds the decisions that spell a level (section 13.2).
func appendLevel(d []decision, tree, level int, negative bool) []decision {
	if d = append(d, decide(tree+1, level > 0)); level == 0 {
		return d
	}
	d = append(d, decide(tree+2, level > 1))
	switch {
	case level == 1:
	case level == 2:
		d = append(d, decide(tree+3, false), decide(tree+4, false))
	case level <= 4:
		d = append(d, decide(tree+3, false), decide(tree+4, true), decide(tree+5, level == 4))
	default:
		n := len(categories) - 1
		for level < categories[n].least {
			n--
		}
		if d = append(d, decide(tree+3, true), decide(tree+6, n >= 2)); n < 2 {
			d = append(d, decide(tree+7, n == 1))
		} else {
			d = append(d, decide(tree+8, n >= 4), decide(tree+8+n/2, n%2 == 1))
		}
		probs := categories[n].probs
		for i, prob := range probs {
			d = append(d, decide(tokenProbs+int(prob), (level-categories[n].least)>>(len(probs)-1-i)&1 == 1))
		}
	}
	return append(d, decide(tokenProbs+128, negative))
}

// tokens holds the coefficients of a frame until their probabilities are known.
type tokens struct {
	rows    [][]decision
	row     []decision
	counted int // how much of the row is in counts
	counts  [2 * (tokenProbs + 256)]int
	prices  [4]planePrices
}

// planePrices are by position and context, in 256ths of a bit.
type planePrices [17][3]treePrices

type treePrices struct {
	end, more uint16 // of saying whether the block ends here
	// level includes more, but in context 0: a block cannot end after a zero.
	level [maxPriced + 1]uint16
}

func (t *tokens) record(plane, first int, context uint8, l *levels) {
	d, mayEnd := t.row, true
	for i := first; i < l.end; i++ {
		tree, v := treeAt(plane, i, context), int(l.values[i])
		if mayEnd {
			d = append(d, decide(tree, true))
		}
		level := max(v, -v)
		d = appendLevel(d, tree, level, v < 0)
		context, mayEnd = uint8(min(level, 2)), level > 0
	}
	if l.end < 16 {
		d = append(d, decide(treeAt(plane, max(l.end, first), context), false))
	}
	t.row = d
}

func (t *tokens) count() {
	for _, d := range t.row[t.counted:] {
		t.counts[d]++
	}
	t.counted = len(t.row)
}

func (t *tokens) endRow() {
	t.count()
	t.rows, t.row, t.counted = append(t.rows, slices.Clone(t.row)), t.row[:0], 0
}

// probs returns the probability of each decision so far. A default stays unless another saves
// more than it takes to write.
func (t *tokens) probs() (probs [tokenProbs + 256]uint8) {
	for i, standard := range &defaultProbs {
		zeros, ones := t.counts[2*i], t.counts[2*i+1]
		total := func(prob uint8) int { return zeros*price(false, prob) + ones*price(true, prob) }
		probs[i] = standard
		if own := probOf(zeros, ones); total(own)+price(true, keepProbs[i])+8*256 < total(standard)+price(false, keepProbs[i]) {
			probs[i] = own
		}
	}
	for prob := range 256 {
		probs[tokenProbs+prob] = uint8(prob)
	}
	return probs
}

// A fixedPrice is the part of a level's price that no statistics change: its sign, and the bits
// that count from the start of its category.
type fixedPrice struct {
	price   int
	depth   int  // how many decisions in the tree come before those
	newPath bool // they are not those of the level below
}

var fixedPrices = sync.OnceValue(func() []fixedPrice {
	probs := new(tokens).probs()
	all := make([]fixedPrice, maxPriced+1)
	var before []decision
	for level := range all {
		d := appendLevel(nil, 0, level, false)
		path := slices.DeleteFunc(slices.Clone(d), func(d decision) bool { return d >= 2*tokenProbs })
		all[level] = fixedPrice{priceAll(d[len(path):], probs[:]), len(path), !slices.Equal(path, before)}
		before = path
	}
	return all
})

// reprice brings the prices up to date with the tokens so far.
func (t *tokens) reprice() {
	t.count()
	probs := t.probs()
	var spelled []decision
	for plane := range t.prices {
		for position := range 16 {
			if first := slices.Index(bands[:], bands[position]); first < position {
				t.prices[plane][position] = t.prices[plane][first]
				continue
			}
			for context := range uint8(3) {
				tree, p := treeAt(plane, position, context), &t.prices[plane][position][context]
				p.end, p.more = uint16(price(false, probs[tree])), uint16(price(true, probs[tree]))
				path := 0
				for level, fixed := range fixedPrices() {
					if fixed.newPath {
						spelled = appendLevel(spelled[:0], tree, level, false)
						path = int(p.more)*int(min(context, 1)) + priceAll(spelled[:fixed.depth], probs[:])
					}
					p.level[level] = uint16(path + fixed.price)
				}
			}
		}
	}
}

func (t *tokens) write(probs *[tokenProbs + 256]uint8) []byte {
	w := newBoolWriter()
	for _, row := range t.rows {
		w.putAll(row, probs[:])
	}
	return w.finish()
}
