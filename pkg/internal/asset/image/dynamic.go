package image

import _ "unsafe" // for go:linkname

// The WebP and AVIF packages carry their codecs as WebAssembly, but prefer the
// system's if they find them, and then the bytes differ by machine. They offer
// only a build tag against that, which `go install` does not pass. So we turn
// off the switches that they consult on each call.

//go:linkname systemWebP github.com/gen2brain/webp.dynamic
var systemWebP bool

//go:linkname systemAVIF github.com/gen2brain/avif.dynamic
var systemAVIF bool

func init() { systemWebP, systemAVIF = false, false }
