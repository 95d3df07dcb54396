package image

import _ "unsafe" // for go:linkname

// The AVIF package carries its codec as WebAssembly, but prefers the system's if it finds
// that, and then the bytes differ by machine. It offers only a build tag against that, which
// `go install` does not pass. So we turn off the switch that it consults on each call.

//go:linkname systemAVIF github.com/gen2brain/avif.dynamic
var systemAVIF bool

func init() { systemAVIF = false }
