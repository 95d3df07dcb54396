package format

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// Kind is what a module is to the runtime.
type Kind string

// The kinds of module that a plugin can load.
const (
	Code     Kind = "code"     // JavaScript, tracked so that the linker can ship parts of it
	Package  Kind = "package"  // JavaScript that is bundled as it is
	JSON     Kind = "json"     // its Text is the value
	Data     Kind = "data"     // JSON with dates
	Text     Kind = "text"     // its Text is the default export
	Markdown Kind = "markdown" // an entry of the library
	Image    Kind = "image"    // its Text describes it
	Font     Kind = "font"     // likewise
	Style    Kind = "sheet"
)

// Module is a loaded file. Its Kind, its Text, its Source and the names in its Sheet make
// its cache key, so a page renders again whenever a plugin returns something else.
type Module struct {
	Kind Kind
	Name string // in place of the file's, for a module that has none
	Text string

	// Of Code.
	Source  string
	Options compile.Options
	Lowered *syntax.Module // the template that Source was made from, if it has sheets or scripts in it

	// Of Style.
	Sheet   style.Source
	Trigger string // each page whose markup has this text links the sheet

	// Of Markdown.
	Entry   int
	Exports []string

	Needs        []Ref    // modules to load as well, which it does not import
	Dependencies []string // the other files that it was made from
}

// Describe returns a module whose Text is some strings and numbers as JSON.
func Describe(kind Kind, description any) *Module {
	text, _ := json.Marshal(description) // those always encode
	return &Module{Kind: kind, Text: string(text)}
}
