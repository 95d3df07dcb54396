package tool

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// A subject is a question with its argument.
type subject struct {
	Question string `json:"q"`
	Argument string `json:"a"` // JSON, or for a lasting question a name
}

// A dependency is a subject, and the hash of the answer that a tool got.
type dependency struct {
	subject
	Sum cache.Key `json:"s"`
}

// The lasting questions are those whose answers a package may keep from call to call. All
// later results of its VM depend on them, and the VM is replaced when one changes.
const (
	askModule   = "module"   // the source of a file that has run
	askImport   = "import"   // where an import in the site's own code leads
	askContents = "contents" // of a file or a folder, through node:fs
	askKind     = "kind"     // whether a name is a file, a folder or nothing
	askVariable = "variable" // of the environment
)

func sumOf(answer any, err error) cache.Key {
	encoded, _ := json.Marshal([]any{answer, fmt.Sprint(err)}) // the tool would not have got one that fails
	return cache.KeyOf(encoded)
}

// answer answers one of a call's own questions, or else one that any tool may ask.
func (r *Runner) answer(call Call, s subject) (any, error) {
	question := call.Questions[s.Question]
	switch {
	case question != nil:
	case s.Question == "read":
		question = Answer(func(virtual string) (string, error) { return r.Tree.Text(File(virtual)) })
	case s.Question == "find":
		question = Answer(func(i importOf) (string, error) { return r.resolve(i), nil })
	default:
		return nil, fmt.Errorf("%s cannot ask %q", call.Tool.Name, s.Question)
	}
	return question(json.RawMessage(s.Argument))
}

func (r *Runner) holds(call Call, dependencies []dependency) bool {
	for _, d := range dependencies {
		if sumOf(r.answer(call, d.subject)) != d.Sum {
			return false
		}
	}
	return true
}

func (r *Runner) lastingHolds(dependencies []dependency) bool {
	for _, d := range dependencies {
		sum, known := r.sums.Load(d.subject)
		if !known {
			sum, _ = r.sums.LoadOrStore(d.subject, r.lastingSum(d.subject))
		}
		if sum != d.Sum {
			return false
		}
	}
	return true
}

func (r *Runner) lastingSum(s subject) cache.Key {
	switch name := s.Argument; s.Question {
	case askVariable:
		value, isSet := r.Env[name]
		return cache.KeyOf(value, fmt.Sprint(isSet))
	case askImport:
		var i importOf
		_ = json.Unmarshal([]byte(name), &i) // the zero value leads nowhere
		return cache.KeyOf(r.resolve(i))
	case askKind:
		r.Opened(name)
		info, err := os.Stat(r.Tree.Abs(name))
		return cache.KeyOf(fmt.Sprint(err == nil, err == nil && info.IsDir()))
	case askContents:
		r.Opened(name)
		if entries, err := os.ReadDir(r.Tree.Abs(name)); err == nil {
			return cache.KeyOf(fmt.Sprint(entries))
		}
	}
	return r.fileSum(s.Argument)
}

// stampedSum is the hash of a file, for as long as it has this size and time.
type stampedSum struct {
	size     int64
	modified time.Time
	sum      cache.Key
}

// fileSum hashes a file. A tool has hundreds in node_modules, so a development server reads
// those again only if they seem to have changed.
func (r *Runner) fileSum(file string) cache.Key {
	info, err := os.Stat(r.Tree.Abs(file))
	mayKeep := err == nil && isInstalled(file)
	if kept, ok := r.Host.packages.Load(file); ok && mayKeep {
		if kept := kept.(stampedSum); kept.size == info.Size() && kept.modified.Equal(info.ModTime()) {
			return kept.sum
		}
	}
	data, err := r.Tree.Read(file)
	sum := cache.KeyOf(data, fmt.Append(nil, err))
	if mayKeep {
		r.Host.packages.Store(file, stampedSum{info.Size(), info.ModTime(), sum})
	}
	return sum
}

func isInstalled(file string) bool { return strings.Contains("/"+file+"/", "/node_modules/") }

func (r *Runner) storeList(lasting []dependency) cache.Key {
	encoded, _ := json.Marshal(lasting) // strings always encode
	key := cache.KeyOf(encoded)
	if _, ok := r.Cache.Large(key); !ok {
		r.Cache.Put(key, nil, encoded)
	}
	return key
}

func (r *Runner) listHolds(key cache.Key) bool {
	if holds, known := r.lists.Load(key); known {
		return holds.(bool)
	}
	var lasting []dependency
	encoded, ok := r.Cache.Large(key)
	holds := ok && json.Unmarshal(encoded, &lasting) == nil && r.lastingHolds(lasting)
	r.lists.Store(key, holds)
	return holds
}
