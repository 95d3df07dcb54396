// Package state compares kastro/state with hand-written code, Preact, Solid and Svelte. Each app
// in the folder apps is written in those five ways, and all pass one browser test. The frameworks
// are installed by `npm ci` in internal/statetest.
//
//	go test ./bench/state -v -run Sizes        lines and bytes
//	go test ./bench/state -run - -bench Table  times among 1,000 rows
package state
