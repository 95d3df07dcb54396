// Package sites has no code. Each of its folders is a Kastro site to learn from, and
// its tests build them all and use them in a browser.
package sites
