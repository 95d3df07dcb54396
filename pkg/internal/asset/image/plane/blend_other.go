//go:build !amd64

package plane

func blend(out, rows []byte, stride int, weights []int16) { blendPortable(out, rows, stride, weights) }
