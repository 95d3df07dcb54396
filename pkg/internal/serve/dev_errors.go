package serve

import (
	"bytes"
	_ "embed" // for the templates
	"html/template"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// maxShown is how many errors a page shows. The terminal has them all.
const maxShown = 50

//go:embed dev_errors.html
var templateText string

var templates = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(templateText)) })

func render(name string, data any) []byte {
	var out bytes.Buffer
	_ = templates().ExecuteTemplate(&out, name, data) // the templates are fixed, and a buffer takes any write
	return out.Bytes()
}

// A frame is an error, with its source line cut at the column.
type frame struct {
	Place, Message, Hint string
	Line                 int
	Before, At, After    string
}

func newFrame(d diag.Diagnostic) frame {
	const around = 200 // a minified file is one line
	f := frame{Place: d.String(), Message: d.Message, Hint: d.Hint}
	if d.LineText == "" {
		return f
	}
	line := []rune(d.LineText + " ")
	column := min(max(d.Column-1, 0), len(line)-1)
	end := column + min(d.Column, 1)
	f.Line, f.Before, f.At, f.After = d.Line, string(line[max(column-around, 0):column]), string(line[column:end]), string(line[end:min(end+around, len(line))])
	return f
}
