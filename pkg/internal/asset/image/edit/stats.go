package edit

import (
	"math"
	"slices"
)

// Stats sums up a picture's colours.
type Stats struct {
	Channels []ChannelStats `json:"channels"`
	IsOpaque bool           `json:"isOpaque"`
	Dominant [3]int         `json:"dominant"` // the middle of the commonest of 4,096 ranges of colour
}

// ChannelStats sums up one channel.
type ChannelStats struct {
	Min        int     `json:"min"`
	Max        int     `json:"max"`
	Sum        int     `json:"sum"`
	SquaresSum int     `json:"squaresSum"`
	Mean       float64 `json:"mean"`
	Stdev      float64 `json:"stdev"`
}

// Stats measures the picture.
func (p *Picture) Stats() (Stats, error) {
	if err := p.scale(p.Width, p.Height); err != nil {
		return Stats{}, err
	}
	channels, counts := slices.Repeat([]ChannelStats{{Min: 255}}, 4), make([]int, 1<<12)
	bin := func(v byte) int { return int(v) * 16 / 257 }
	p.each(func(c *[4]byte) {
		plain := straight(*c)
		counts[bin(plain[0])<<8|bin(plain[1])<<4|bin(plain[2])] += min(int(plain[3]), 1) // what is invisible has no colour
		for i, sample := range plain {
			s, v := &channels[i], int(sample)
			s.Min, s.Max, s.Sum, s.SquaresSum = min(s.Min, v), max(s.Max, v), s.Sum+v, s.SquaresSum+v*v
		}
	})
	n := float64(p.Width * p.Height)
	for i := range channels {
		s := &channels[i]
		s.Mean = float64(s.Sum) / n
		s.Stdev = math.Sqrt(max(float64(s.SquaresSum)-s.Mean*float64(s.Sum), 0) / max(n-1, 1))
	}
	most := slices.Index(counts, slices.Max(counts))
	return Stats{channels[:p.Channels()], channels[3].Min == 255, [3]int{most>>8<<4 + 8, most&0xf0 + 8, most&15<<4 + 8}}, nil
}
