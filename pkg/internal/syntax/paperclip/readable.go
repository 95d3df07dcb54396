package paperclip

import (
	"regexp"
	"strings"
)

var (
	markerClass  = regexp.MustCompile(`:where\(\.(own|exported|within)\\ \\ [^)]*\)`)
	elementClass = regexp.MustCompile(`(\.[\w-]+\\ [\w-]+(\\ \d+)?)+`)
	globalID     = regexp.MustCompile(`:global\((#[^)]*)\)`)
)

// Readable returns a selector of a generated sheet without the classes that scope it.
// The element that a <style> is in comes out as :self.
func Readable(selector string) string {
	selector = elementClass.ReplaceAllString(markerClass.ReplaceAllString(selector, ""), ":self")
	return strings.ReplaceAll(globalID.ReplaceAllString(selector, "$1"), `.\ `, ".")
}
