package browsertest

import (
	"cmp"
	"encoding/json"
	"strings"
	"sync"

	"github.com/chromedp/cdproto/inspector"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/runtime"
)

// errorLog collects what goes wrong in a tab.
type errorLog struct {
	mu       sync.Mutex
	messages []string
}

// record looks at one event of the tab.
func (l *errorLog) record(event any) {
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		if e.Type == "error" || e.Type == "assert" {
			message := "console." + string(e.Type) + ":"
			for _, argument := range e.Args {
				message += " " + describe(argument)
			}
			l.add(message)
		}
	case *runtime.EventExceptionThrown:
		l.add(e.ExceptionDetails.Text + " " + describe(e.ExceptionDetails.Exception))
	case *log.EventEntryAdded: // failed requests, CSP violations, errors in workers
		if e.Entry.Level == log.EntryLevelError && !strings.HasSuffix(e.Entry.URL, "/favicon.ico") {
			l.add(e.Entry.Text + " " + e.Entry.URL)
		}
	case *inspector.EventTargetCrashed:
		l.add("the tab crashed")
	}
}

func describe(value *runtime.RemoteObject) string {
	if value == nil {
		return ""
	}
	var text string
	if json.Unmarshal(value.Value, &text) == nil && text != "" {
		return text
	}
	return cmp.Or(value.Description, string(value.Value), string(value.Type))
}

func (l *errorLog) add(message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.messages = append(l.messages, strings.TrimSpace(message))
}

func (l *errorLog) take() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	messages := l.messages
	l.messages = nil
	return messages
}
