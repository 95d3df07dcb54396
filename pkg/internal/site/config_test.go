package site

import (
	"fmt"
	"testing"
)

func summary(c Config) string {
	return fmt.Sprintf("%s|%s|%s|%s|%s|%v|%v|%s", c.Site, c.Base, c.TrailingSlash, c.Title, c.Params, c.Languages, c.TimeZone, c.Compress)
}

func TestFindConfig(t *testing.T) {
	if file, err := FindConfig(newTree(t, nil)); file != "" || err != nil {
		t.Errorf("none: %q, %v", file, err)
	}
	if file, err := FindConfig(newTree(t, map[string]string{"kastro.config.mjs": ""})); file != "kastro.config.mjs" || err != nil {
		t.Errorf("one: %q, %v", file, err)
	}
	_, err := FindConfig(newTree(t, map[string]string{"kastro.config.ts": "", "kastro.config.js": ""}))
	wantFaults(t, err, "kastro.config.ts, kastro.config.js")
}

func TestParseConfig(t *testing.T) {
	const defaults = "|/|always||{}|[]|UTC|fast"
	if c, err := ParseConfig("", "", nil); summary(c) != defaults || err != nil {
		t.Errorf("no config: %s, %v", summary(c), err)
	}
	for value, want := range map[string]string{
		`{"site":"","base":"","params":null}`: defaults,
		`{"site":"https://Example.com/","base":"docs","trailingSlash":"never","title":"T","params":{"a":1},
		"languages":["tr","pt-BR"],"timeZone":"Asia/Tokyo","compress":"off"}`: `https://example.com|/docs/|never|T|{"a":1}|[tr pt-BR]|Asia/Tokyo|off`,
		`{"base":"/my docs//v%201"}`: "|/my%20docs/v%201/|always||{}|[]|UTC|fast",
	} {
		if c, err := ParseConfig("c.js", "", []byte(value)); summary(c) != want || err != nil {
			t.Errorf("%s: got %s, %v", value, summary(c), err)
		}
	}
	for value, want := range map[string]string{
		`[]`:                             "must be an object",
		`null`:                           "must be an object",
		`{"wibble":1}`:                   "The keys are alias, base, budgets, cloudflare,",
		`{"site":"example.com"}`:         "site must be a URL",
		`{"site":"https://a:b@x.test"}`:  "cannot have a user name",
		`{"site":"https://x.test/repo"}`: `Set site to "https://x.test" and base to "/repo/"`,
		`{"base":"https://x.test/"}`:     "base must be a path",
		`{"base":"C:/Git/docs/"}`:        "Git Bash",
		`{"base":"//x.test"}`:            "base must be a path",
		`{"base":"/a/%2e%2e/"}`:          "cannot have the segment",
		`{"base":"/a?b"}`:                "cannot have a query",
		`{"trailingSlash":true}`:         `trailingSlash cannot be true | Use one of "always", "never", "ignore"`,
		`{"params":[]}`:                  "params must be an object",
		`{"languages":"en"}`:             "languages must be a list of strings",
		`{"languages":["en_US"]}`:        "not a language code",
		`{"languages":["english"]}`:      "not a language code",
		`{"languages":["../x"]}`:         "not a language code",
		`{"languages":["en","EN"]}`:      "twice",
		`{"timeZone":"Local"}`:           "IANA time zone",
		`{"timeZone":"Mars/Olympus"}`:    "IANA time zone",
	} {
		_, err := ParseConfig("c.js", "", []byte(value))
		wantFaults(t, err, want)
	}
}

func TestConfigFaultsPointAtTheirKeys(t *testing.T) {
	const text = `// { title: "not this one" }
export default {
  params: { title: "nor this" },
  title: 1984,
  "timezone": "UTC", transforms,
  ...more,
}`
	_, err := ParseConfig("c.js", text, []byte(`{"title":1984,"timezone":"UTC","transforms":{},"compress":"zip"}`))
	wantFaults(t, err,
		`c.js: compress cannot be "zip"`,
		`c.js:5:3: unknown config key "timezone" | Did you mean "timeZone"?`,
		"c.js:4:3: title must be a string",
		`c.js:5:22: transforms must be a list`)
}

func TestTransformsOfTheWrongShape(t *testing.T) {
	const function = `{"\u0000function":{"name":"f","site":3}}`
	for item, want := range map[string]string{
		`"a"`:                    "it must be a function, or an object with just `selector` and `transform`",
		`["a",` + function + `]`: "it must be a function, or an object",
		`{"select":"a","transform":` + function + `}`:   "it must be a function, or an object",
		`{"selector":" ","transform":` + function + `}`: "its `selector` must be a string that is not empty",
		`{"selector":"a","transform":{}}`:               "its `transform` must be a function",
	} {
		_, err := ParseConfig("c.js", "", []byte(`{"transforms":[`+function+`,null,`+item+`]}`))
		wantFaults(t, err, "c.js: transforms has a wrong item, transforms[2]: "+want)
	}
}

func TestOverride(t *testing.T) {
	c, err := ParseConfig("c.js", "", []byte(`{"site":"https://a.test","base":"/a"}`))
	must(t, err)
	must(t, Flags{Base: "/", Compress: "max"}.Apply(c.Set))
	if got := summary(c); got != "https://a.test|/|always||{}|[]|UTC|max" {
		t.Error(got)
	}
	wantFaults(t, Flags{"a", "..", "zip", "iis"}.Apply(c.Set), "--site must be", "--base cannot", "--compress cannot", "--host cannot")
}
