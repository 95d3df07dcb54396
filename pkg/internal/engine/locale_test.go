package engine

import (
	"encoding/json"
	"flag"
	"os"
	"testing"
	"time"

	"github.com/andybalholm/brotli"
)

var answersFile = flag.String("answers", "testdata/intl.json.br", "a file from intl/generate/answers.mjs")

func TestIntlAnswersAsNodeDoes(t *testing.T) {
	file, err := os.Open(*answersFile)
	must(t, err)
	defer func() { must(t, file.Close()) }()
	var recorded struct {
		Source, Zone string
		Cases        [][2]string
	}
	must(t, json.NewDecoder(brotli.NewReader(file)).Decode(&recorded))
	equal(t, len(recorded.Cases) > 5000, true)
	zone, err := time.LoadLocation(recorded.Zone)
	must(t, err)

	with(t, newPool(t, Options{Zone: zone, Limits: Limits{Time: time.Hour}}), func(vm *VM) {
		must(t, vm.Load(NewScript("answer.js", `var reason; function answer(expression) {
			try { reason = ""; return JSON.stringify((0, eval)(expression)) ?? "undefined" } catch (e) { reason = e.message; return e.name }
		}; function why() { return reason }`)))
		for _, c := range recorded.Cases {
			got, err := vm.Call("answer", c[0])
			must(t, err)
			if got != c[1] {
				reason, _ := vm.Call("why")
				t.Errorf("%s\n got  %s %s\n want %s", c[0], got, reason, c[1])
			}
		}
	})
	t.Logf("%d answers of %s", len(recorded.Cases), recorded.Source)
}

func TestIntlNamesWhatItLacks(t *testing.T) {
	lacks := func(what string) string { return "RangeError: Intl does not support " + what + " at build time" }
	check(t, newPool(t, Options{}), [][2]string{
		{`new Date(0).toLocaleDateString("de-LU")`, lacks(`the locale "de-LU"`) + "; it has de, de-AT, de-CH, de-DE"},
		{`try { [1].toLocaleString(["am", "en"]) } catch (e) { return e instanceof RangeError && /"am".*it has af, ar, /.test(e.message) }`, "true"},
		{`new Intl.Collator("de-u-co-phonebk")`, lacks(`the option collation: "phonebk"`)},
		{`new Intl.Collator("de-1996")`, lacks(`the locale "de-1996", or any with variants or extensions,`)},
		{`Intl.getCanonicalLocales("ru-SU")`, lacks(`the outdated locale "ru-SU"`)},
		{`Intl.DateTimeFormat("en", { era: "long", hour: "numeric" })`, lacks("the option era without a year, a month or a day")},
		{`Intl.DateTimeFormat("en", { calendar: "hebrew" })`, lacks(`the option calendar: "hebrew"`)},
		{`Intl.DateTimeFormat("en", { timeZoneName: "longGeneric" })`, lacks(`the option timeZoneName: "longGeneric"`)},
		{`Intl.DateTimeFormat("en", { timeZone: "+03:00" })`, lacks(`the option timeZone: "+03:00"`)},
		{`Intl.DateTimeFormat("en", { timeStyle: "full", timeZone: "Asia/Tokyo" }).format(-1e11)`, lacks("the name of the time zone Asia/Tokyo in 1966")},
		{`new Date(0).toLocaleTimeString("fr", { hourCycle: "h24" })`, lacks(`the option hourCycle: "h24" without the option hour`)},
		{`Intl.DateTimeFormat("en", { calendar: "iso8601" }).format(0)`, lacks(`the option calendar: "iso8601", other than in formatToParts,`)},
		{`Intl.DateTimeFormat().formatRange(0, 1)`, lacks("formatRange")},
		{`1..toLocaleString("ar", { numberingSystem: "arab" })`, lacks(`the option numberingSystem: "arab"`)},
		{`1..toLocaleString("en", { style: "unit", unit: "byte-per-acre" })`, lacks(`the option unit: "byte-per-acre"`)},
		{`1..toLocaleString("en", { notation: "scientific" })`, lacks(`the option notation: "scientific"`)},
		{`1..toLocaleString("en", { roundingIncrement: 5 })`, lacks(`the option roundingIncrement: 5`)},
		{`1..toLocaleString("en", { style: "percent", notation: "compact" })`, lacks(`the option notation: "compact" with style: "percent"`)},
		{`1e21.toLocaleString("en", { notation: "compact" })`, lacks(`the option notation: "compact" for numbers from 1e21`)},
		{`1..toLocaleString("en", { style: "currency", currency: "USD", currencyDisplay: "name" })`, lacks(`the option currencyDisplay: "name"`)},
		{`new Intl.Collator("en", { usage: "search" })`, lacks(`the option usage: "search"`)},
		{`"aሀ".localeCompare("ab")`, lacks("sorting by the character U+1200 'ሀ'")},
		{`return ["aሀ".localeCompare("b"), "ሀb".localeCompare("ሀa")].join()`, "-1,1"},
		{`new Intl.DisplayNames("en", { type: "region" })`, lacks(`the option type: "region"`)},
		{`new Intl.DisplayNames("en", { type: "language" }).of("de-LU")`, lacks(`the name of the language "de-LU"`)},
		{`"i".toLocaleUpperCase("lt")`, `RangeError: toLocaleUpperCase does not support the locale "lt" at build time`},
		{`return Intl.NumberFormat.supportedLocalesOf(["am", "PT-br", "iw", "de-LU"]).join()`, "pt-BR,he"},
	})
}

func TestIntlExplainsBadInput(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{
		{`1..toLocaleString("en_US")`, `RangeError: "en_US" is not a language tag, such as "en" or "pt-BR"`},
		{`1..toLocaleString([5])`, "TypeError: a locale must be a string, not 5"},
		{`1..toLocaleString("en", null)`, "TypeError: the options cannot be null"},
		{`1..toLocaleString("en", { style: "currency" })`, `TypeError: style: "currency" needs the option currency, such as "EUR"`},
		{`1..toLocaleString("en", { maximumFractionDigits: NaN })`, "RangeError: the option maximumFractionDigits must be a number from 0 to 100"},
		{`Intl.DateTimeFormat("en", { day: "long" })`, `RangeError: the option day cannot be "long"; it is one of numeric, 2-digit`},
		{`Intl.DateTimeFormat("en", { timeZone: "Local" })`, `RangeError: the option timeZone cannot be "Local"; it is an IANA name, such as "Europe/Istanbul" or "UTC"`},
		{`Intl.DateTimeFormat().format("2024-03-01")`, "RangeError: Invalid time value"},
		{`return new Date(NaN).toLocaleDateString("tr")`, "Invalid Date"},
		{`new Intl.ListFormat().format([1])`, "TypeError: Intl.ListFormat takes only strings"},
		{`Intl.PluralRules()`, "TypeError: Intl.PluralRules must be called with new"},
		{`Intl.PluralRules.prototype.select.call(new Intl.Collator())`, "TypeError: select must be called on an Intl.PluralRules"},
	})
}

// The recorded answers are a sample, and may miss these.
func TestIntlRareForms(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{
		{`const f = (n, tag, o) => n.toLocaleString(tag, { notation: "compact", compactDisplay: "long", ...o });
			return [f(1000, "fr"), f(-1000, "fr"), f(1e6, "ro", { minimumFractionDigits: 2 }), f(999999, "en"), f(8954, "zh", { useGrouping: "auto" })].join("|")`,
			"mille|-1 millier|1,00 milioane|1 million|8954"},
		{`return ["uk", "ru"].map((tag) => "ґа".localeCompare("гя", tag)).join()`, "1,-1"},
		{`return ["ja", "ja-JP"].map((tag) => Intl.DateTimeFormat(tag, { hour: "numeric", hour12: true }).format(0)).join()`, "午前12時,午前0時"},
		{`return ["UTC", "Greenwich"].map((timeZone) => new Date(0).toLocaleTimeString("en", { timeZone, timeZoneName: "short" })).join()`, "12:00:00 AM UTC,12:00:00 AM GMT"},
		{`return [new Date(1.7105e12).toLocaleString("default", { month: "short" }), new Date(-1e14).toLocaleDateString(new Intl.Locale("en"), { era: "short" })].join()`, "Mar,2/15/1200 BC"},
		{`return [new Date(0).toLocaleTimeString("en-u-hc-h23", { timeStyle: "short" }), Intl.Collator("de-u-nu-latn-kn").resolvedOptions().locale].join()`, "00:00,de-u-kn"},
		{`const s = new Intl.Segmenter("am").segment("a😀b"); return [s.containing(2).index, s.containing(4), s.containing(-1)].join()`, "1,,"},
		{`return ["0000-01-01", "2024-03-20", "2024-03-21", "2023-03-22", "2023-09-23", "2024-12-31"].map((day) => new Date(day).toLocaleDateString("en-US-u-ca-indian")).join()`,
			"10/11/-79 Śaka,12/30/1945 Śaka,1/1/1946 Śaka,1/1/1945 Śaka,7/1/1945 Śaka,10/10/1946 Śaka"},
		{`return [-8.64e15, 8.64e15].map((time) => new Date(time).toLocaleDateString()).join()`, "4/20/271822,9/13/275760"},
	})
}

func TestIntlObjects(t *testing.T) {
	p := newPool(t, Options{Zone: time.FixedZone("", 3*3600)})
	check(t, p, [][2]string{
		{`return [new Date("2024-02-29T21:05:09Z").toLocaleString(), Intl.Collator().resolvedOptions().locale, Int32Array.of(1e3).toLocaleString("de")].join("|")`, "3/1/2024, 12:05:09 AM|en-US|1.000"},
		{`const f = Intl.NumberFormat("de"); return [f instanceof Intl.NumberFormat, f, Intl, f.format === f.format, [0.5].map(f.format), f.constructor.name, Reflect.ownKeys(f).length].join("|")`,
			"true|[object Intl.NumberFormat]|[object Intl]|true|0,5|NumberFormat|0"},
		{`class C extends Intl.Collator {} const c = new C("sv"); return (c instanceof C) + ["ä", "z"].sort(c.compare).join("")`, "truezä"},
		{`const own = Object.getOwnPropertyDescriptor; return typeof own(own(globalThis, "Intl").value, "ListFormat").value`, "function"},
		// What is remembered of options must not hide a change, nor those that are inherited.
		{`const o = { month: "long" }, f = (o) => new Date(0).toLocaleDateString("tr", o), first = f(o); o.month = "short";
			return [first, f(o), f({}), f(Object.create(o)), f({ month: ["narrow"] })].join()`, "Ocak,Oca,01.01.1970,Oca,O"},
		{`for (let i = 0; i < 11000; i++) if (1..toLocaleString("en", { i, minimumIntegerDigits: 1 + i / 1000 }).replaceAll(",", "").length !== 1 + Math.floor(i / 1000)) return i; return "ok"`, "ok"},
	})
	for body, clock := range map[string]bool{"Intl.DateTimeFormat().format()": true, "Intl.DateTimeFormat().format(0)": false} {
		with(t, p, func(vm *VM) {
			_, err := await(vm, body)
			must(t, err)
			equal(t, vm.Reads().Clock, clock)
		})
	}
}

func BenchmarkIntl(b *testing.B) {
	for _, c := range [][2]string{
		{"nothing", `""`},
		{"toLocaleDateString", `date.toLocaleDateString("tr", { dateStyle: "long" })`},
		{"newDateTimeFormat", `new Intl.DateTimeFormat("tr", { year: "numeric", month: "long", day: "numeric" }).format(date)`},
		{"currency", `(1234.5).toLocaleString("de", { style: "currency", currency: "EUR" })`},
		{"localeCompare", `"Notes on building a site".localeCompare("Notes on Go")`},
	} {
		script := NewScript("a.js", "var date = new Date(1709240709000); function f() { return "+c[1]+" }")
		measure := func(b *testing.B, calls func() bool) {
			p := NewPool(Options{Limits: Limits{Time: time.Hour}})
			defer p.Close()
			must(b, p.Do(b.Context(), func(vm *VM) error {
				err := vm.Load(script)
				for more := true; err == nil && more; more = calls() {
					_, err = vm.Call("f")
				}
				return err
			}))
		}
		b.Run(c[0], func(b *testing.B) { measure(b, b.Loop) })
		// With a new VM, and the reading of the tables.
		b.Run(c[0]+"/first", func(b *testing.B) {
			for b.Loop() {
				measure(b, func() bool { return false })
			}
		})
	}
}
