package syntax

import (
	"strconv"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// File is what a front end is given.
type File struct {
	Name, Text string
	Config     *site.Config
	// Trace is set for the workbench. For the element at an offset, it returns an attribute
	// that names its source, after a space. Elements that are lowered to JSX need none.
	Trace func(offset int) string
}

// Module is a lowered file.
type Module struct {
	Source string // TSX
	Map
	BuildOnly bool           // none of its statements is meant for a browser
	Sheets    []style.Source // Source imports them by SheetSpecifier
	Scripts   []Script       // and these by ScriptSpecifier
	Literals  []string       // the ids and classes in markup that Source has as text
	Warnings  []error
}

// Script is a module for the browser that stands in a file of another format. Importing
// it gives the markup that loads it.
type Script struct {
	Code   string // TypeScript
	Offset int    // in the file
}

// PartPrefix starts the specifiers of a module's own sheets and scripts.
const PartPrefix = "kastro:part/"

// SheetSpecifier returns what a lowered module imports for one of its sheets.
func SheetSpecifier(i int) string { return PartPrefix + "sheet" + strconv.Itoa(i) }

// ScriptSpecifier returns what a lowered module imports for one of its scripts.
func ScriptSpecifier(i int) string { return PartPrefix + "script" + strconv.Itoa(i) }
