package plane

import "golang.org/x/sys/cpu"

// blend gives the same samples as blendPortable.
func blend(out, rows []byte, stride int, weights []int16) {
	if n := len(out) &^ 31; n > 0 && cpu.X86.HasAVX2 {
		_ = rows[(len(weights)-1)*stride+n-1] // the assembly checks no bounds
		blendAVX2(&out[0], &rows[0], n, stride, &weights[0], len(weights))
		out, rows = out[n:], rows[n:]
	}
	blendPortable(out, rows, stride, weights)
}

//go:noescape
func blendAVX2(out, rows *byte, n, stride int, weights *int16, count int)
