package unified

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// A job is one document in one VM. Its JSON is the runtime's Job.
type job struct {
	File        string          `json:"file"`
	Text        string          `json:"text"`
	Frontmatter json.RawMessage `json:"frontmatter"`
	IsMDX       bool            `json:"isMDX"`
	Imports     int             `json:"imports"`
	Now         int64           `json:"now"`

	processor    *Processor
	document     *content.Document
	list, plugin string   // of the code that is running; both are "" for Kastro's own
	hasParsed    bool     // the VM has begun with the document, and is not setting the plugins up
	lacks        []string // see needParser
}

func onJob[In, Out any](run func(*job, In) (Out, error)) func(*render.Task, In) (Out, error) {
	return func(t *render.Task, in In) (out Out, err error) {
		j, ok := t.Request.Subject.(*job)
		if !ok {
			return out, errors.New("no document is being processed")
		}
		return run(j, in)
	}
}

// Highlight returns the HTML of a block of code, as the site's dialect of Markdown colours it; or "".
func Highlight(t *render.Task, language, code string) (string, error) {
	return onJob(func(j *job, _ bridge.None) (string, error) {
		return j.processor.markdown.Highlighted(language, code), nil
	})(t, bridge.None{})
}

type parseRequest struct {
	Extensions content.Extensions `json:"extensions"`
	Text       *string            `json:"text"` // in place of the document's, for a plugin that calls parse
}

func (j *job) parse(r parseRequest) (json.RawMessage, error) {
	d, m := j.document, j.processor.markdown
	if r.Text != nil {
		d = &content.Document{File: d.File, Text: *r.Text, Body: *r.Text}
	}
	var root *mdast.Node
	var err error
	if j.IsMDX {
		root, err = mdx.Mdast(d, m, r.Extensions)
	} else {
		root, err = m.Mdast(d, r.Extensions, nil)
	}
	if err != nil {
		return nil, err
	}
	return mdast.Encode(root, d.Body), nil
}

// started is what enter is told when the VM begins with the document.
const started = "document"

// enter notes whose code runs next: the name of a list in the config, a space, and that of the function.
func (j *job) enter(name string) (bridge.None, error) {
	if name == started {
		j.hasParsed = true
	} else {
		j.list, j.plugin, _ = strings.Cut(name, " ")
	}
	return bridge.None{}, nil
}

// needParser is told of the packages that micromark needs, if the VM lacks them; see parserModules.
func (j *job) needParser(names []string) (bridge.None, error) {
	j.lacks = names
	return bridge.None{}, nil
}

// label names the plugin that was running.
func (j *job) label() string {
	switch name := j.plugin; {
	case j.list == "":
		return "the plugins for Markdown"
	case name == "" || name == "default" || strings.Contains(name, "$$") || strings.HasSuffix(name, "_default"):
		return "a plugin in " + j.list
	}
	return fmt.Sprintf("%s (in %s)", j.plugin, j.list)
}

// blame names the plugin in what went wrong. That keeps its place if it is in the site's own
// code or in the document, and else gets that of the plugin's list.
func (j *job) blame(err error) error {
	var errs []error
	for _, d := range diag.From(err) {
		if d.File == j.File {
			errs = append(errs, d)
			continue
		}
		blamed := *d
		if d.Line == 0 {
			blamed.Position = j.processor.project.Config.Position("markdown." + cmp.Or(j.list, "remarkPlugins"))
			blamed.Hint = strings.Replace(d.Hint, "the values that this line uses", "the plugin's options", 1)
		}
		blamed.Message = j.label() + " failed: " + d.Message
		if j.hasParsed {
			blamed.Hint = strings.TrimSpace(blamed.Hint + " The document was " + j.File + ".")
		}
		errs = append(errs, &blamed)
	}
	return errors.Join(errs...)
}

// A message is what a plugin has said about a place in a document.
type message struct {
	Text, Source string
	Line, Column int // from 1, in the body; 0 for the whole document
	Fatal        bool
}

func (m message) diagnose(d *content.Document, source string) *diag.Diagnostic {
	at := diag.Position{File: d.File}
	if lines := strings.SplitAfter(d.Body, "\n"); m.Line > 0 && m.Line <= len(lines) {
		before := len(strings.Join(lines[:m.Line-1], ""))
		at = diag.At(d.File, d.Text, d.BodyOffset+before+mdast.Offsets(lines[m.Line-1])(m.Column-1))
	}
	severity := diag.Warningf
	if m.Fatal {
		severity = diag.Errorf
	}
	return severity(at, "%s", m.Text).WithHint("This comes from %s, which the config runs on Markdown.", source)
}
