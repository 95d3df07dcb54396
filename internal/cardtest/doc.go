// Package cardtest holds Kastro's stand-ins for sharp and resvg to the real ones, under Node, and runs
// satori in both. The packages are installed by `npm ci` in this folder.
package cardtest
