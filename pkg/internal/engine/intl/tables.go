package intl

import (
	"embed"
	"encoding/json"
	"fmt"

	"github.com/andybalholm/brotli"
)

//go:embed data/*.json.br
var files embed.FS

// remember returns what load gave when it was first called for key. The caller holds l.mu.
func remember[T any](l *Library, key string, load func() *T) *T {
	table, ok := l.tables[key].(*T)
	if !ok {
		table = load()
		l.tables[key] = table
	}
	return table
}

// mustRead panics, since only a fault of this package can spoil an embedded table.
func mustRead(name string, err error) {
	if err != nil {
		panic(fmt.Sprintf("the locale table %s is damaged: %v", name, err))
	}
}

func decode[T any](name string) *T {
	file, err := files.Open("data/" + name + ".json.br")
	mustRead(name, err)
	table := new(T)
	mustRead(name, json.NewDecoder(brotli.NewReader(file)).Decode(table))
	return table
}

// table returns the content of a file in data/.
func table[T any](l *Library, name string) *T {
	return remember(l, name, func() *T { return decode[T](name) })
}

// section returns one of a locale's tables, and leaves the others unparsed.
func section[T any](l *Library, loc locale, name string) *T {
	key := loc.Tables + "/" + name
	return remember(l, key, func() *T {
		variants := *table[map[string]map[string]json.RawMessage](l, loc.language())
		content := new(T)
		mustRead(key, json.Unmarshal(variants[loc.Tables][name], content))
		return content
	})
}

type index struct {
	Tags           map[string]locale
	Aliases        map[string]string // outdated languages, and regions as "und-DD"
	CurrencyDigits map[string]int    // where they are not 2
}

func (l *Library) index() *index { return table[index](l, "index") }
