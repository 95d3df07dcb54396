package content

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestParseData(t *testing.T) {
	const two = `[{"item":"a","n":1},{"item":"b","n":2}]`
	for _, c := range []struct{ file, text, want string }{
		{"a.JSON", `{"z": 1.50, "id": 1, "date": "03/01/2024", "big": 12345678901234567890, "l": [null, true]}`,
			`{"z":1.50,"id":1,"date":"03/01/2024","big":"12345678901234567890","l":[null,true]}`},
		{"a.yml", "---\n- no\n- 2024-03-01\n- date: 2019 to 2021\n---\n", `["no",` + marchFirst("2024-03-01") + `,{"date":"2019 to 2021"}]`},
		{"a.yaml", "", "null"},
		{"a.toml", "price = 1.50\nat = 07:30:00\nx = inf", `{"price":1.5,"at":"07:30:00","x":"inf"}`},
		{"a.yaml", "price: 7.50\nprices: {small: 2.00, name: 1.10}\nunitCost: [1.20]\nversion: 1.10\npriceCode: 1.10\nseparate: 1.10\nfee: 007.50\ntax: '1.50'",
			`{"price":7.50,"prices":{"small":2.00,"name":"1.10"},"unitCost":[1.20],"version":"1.10","priceCode":"1.10","separate":"1.10","fee":"007.50","tax":"1.50"}`},
		{"a.csv", "UNIT PRICE,Weight (kg),price_eur,Section,Fee\n7.50,,-1.00,1.10,1.50\n9,0.50,0.00,1.2,free\n",
			`[{"UNIT PRICE":7.50,"Weight (kg)":null,"price_eur":-1.00,"Section":"1.10","Fee":"1.50"},{"UNIT PRICE":9,"Weight (kg)":0.50,"price_eur":0.00,"Section":"1.2","Fee":"free"}]`},
		{"a.csv", "", "[]"},
		{"a.csv", "item,n\na,1\nb,2", two},
		{"a.csv", "item ; n\n\n a ; 1\n;\n\"b\"; \"2\"\n", two},
		{"a.csv", "item\tn\na\t1\nb\t2\n", two},
		{"a.csv", "sep=:\nitem:n\na:1\nb:2\n", two},
		{"a.csv", "Stock\nitem,n,\na,1,\nb,2\n", two},
		{"a.csv", "Stock,\n,\nitem,n\na,1\nb,2\n", two},
		{"a.csv", "Stock, by item\n\nitem;n\na;1\nb;2\n", two},
		{"a.csv", "item;n\na;1,5\nb;2\n", `[{"item":"a","n":"1,5"},{"item":"b","n":"2"}]`},
		{"a.csv", "item\n5\" nail\n\"a,\n\"\"b\"\"\"\n", `[{"item":"5\" nail"},{"item":"a,\n\"b\""}]`},
		{"a.csv", "zip,ok,n,id,x\n01234,TRUE,,1,\n12345,false,2.5,2,y\n",
			`[{"zip":"01234","ok":true,"n":null,"id":"1","x":""},{"zip":"12345","ok":false,"n":2.5,"id":"2","x":"y"}]`},
		{"a.csv", "Date\n01/03/2024\n25/03/2024\n", `[{"Date":` + marchFirst("01/03/2024") + `},{"Date":{"$date":1711353600000,"text":"25/03/2024"}}]`},
	} {
		if got, err := ParseData(c.file, c.text, west); err != nil || string(got) != c.want {
			t.Errorf("%s %q: %v\n got %s\nwant %s", c.file, c.text, err, got, c.want)
		}
	}
}

func TestDataFaults(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"a.json", "[{\"a\": 1,\n}]", "a.json:2:1: this is not valid JSON"},
		{"a.json", "{\"a\": 1,\n \"a\": 2}", `a.json:2:2: the key "a" is given twice`},
		{"a.json", " ", "the file is empty"},
		{"a.json", strings.Repeat("[", 600) + strings.Repeat("]", 600), "more than 500 levels"},
		{"a.json", "[1]", "a.json:1:2: an entry of a collection must be"},
		{"a.json", "[{\"id\": 1},\n{\"slug\": \"1\"}]", `a.json:2:1: two entries have the id "1"…line 1`},
		{"a.yaml", "a: 1\n---\nb: 2", "a.yaml:3:1: a second YAML document"},
		{"a.csv", "a,b\n1,2\n1,2,3\n", "a.csv:3:1: …has 2 columns, but this row has 3"},
		{"a.csv", "a,b\n1,2\n1\n", "a.csv:3:1: …has 2 columns, but this row has 1"},
		{"a.csv", "a,b,a\n1,2,3\n", `a.csv:1:5: the key "a" is given twice`},
		{"a.csv", "a,\nx,y\nz,w\n", "column 2 has no name"},
		{"a.csv", "a,b\n1,\"x\n2,y\n", "a.csv:2:3: the quote that opens this cell"},
		{"a.csv", "a,b;c\n1,2;3\n", "the delimiter is ambiguous…sep=;"},
		{"a.csv", "date\n01/03/2024\n", "a.csv:2:1: …ambiguous"},
		{"a.csv", "date\n25/03/2024\n03/25/2024\n", "a.csv:3:1: …ambiguous"},
		{"a.csv", "date\n2024-03-01\nsoon\n", `a.csv:3:1: "soon" is not a date`},
		{"a.csv", "date\n45352\n", "a.csv:2:1: 45352 is a spreadsheet's number"},
		{"a.csv", "```csv\na,b\n1,2\n```\n", "a.csv:1:1: …code fence"},
		{"a.yaml", "- a:\u00a01\n  b: 2\n", "a.yaml:1:5: this is a no-break space"},
		{"a.toml", "a = 1\nb =\u00a02\n", "a.toml:2:4: this is a no-break space"},
		{"a.txt", "", "not a data file"},
	} {
		_, err := Records(c.file, c.text, west)
		wantFault(t, err, c.want)
	}
}

func TestRecords(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"a.json", `{"id": "x", "date": "Mar 1 2024"}`, `"" -1 false {"id":"x","date":` + marchFirst("Mar 1 2024") + "};"},
		{"a.yaml", "- id: 007\n- slug: b\n  draft: true\n- n: 1", `"007" 0 false {"id":"007"};"b" 1 true {"slug":"b","draft":true};"3" 2 false {"n":1};`},
		{"a.csv", "ID,Draft\nx,1\ny,\n", `"x" 0 true {"ID":"x","Draft":true};"y" 1 false {"ID":"y","Draft":null};`},
		{"a.yaml", "# nothing yet", ""},
	} {
		records, err := Records(c.file, c.text, west)
		got := ""
		for _, r := range records {
			got += fmt.Sprintf("%q %d %v %s;", r.ID, r.Index, r.Draft, r.Data)
		}
		if err != nil || got != c.want {
			t.Errorf("%q: %v\n got %s\nwant %s", c.text, err, got, c.want)
		}
	}
}

func TestLocate(t *testing.T) {
	for _, c := range []struct {
		text       string
		index      int
		path, want string
	}{
		{"---\na: 1\nb:\n  c: [é, y]\n---\n", -1, "b.c.1", "a.md:4:10"},
		{"---\na: 1\nb:\n  c: 1\n---\n", -1, "b.none", "a.md:3:1"},
		{"Text", -1, "a", "a.mdx:1:1"},
		{"+++\na = 1\n[b]\n c = 2\n+++\n", -1, "b.c", "a.md:4:2"},
		{"[{\"a\": 1},\n {\"a\": 2}]", 1, "a", "a.json:2:3"},
		{"a,b\n1,2\né,4\n", 1, "b", "a.csv:3:3"},
	} {
		file, _, _ := strings.Cut(c.want, ":")
		if got := Locate(file, c.text, c.index, strings.Split(c.path, ".")); got.String() != c.want {
			t.Errorf("%q %s: got %s, want %s", c.text, c.path, got, c.want)
		}
	}
}

func FuzzData(f *testing.F) {
	for _, seed := range []string{"a: &x [1, {b: *x}]\ndate: 1 Mar 2024", "[[a]]\nb.c = {d = [1.5]}\n[a.e]", `[{"id": 1}]`, "T\n\na;date\n\"x\";1/13/2024"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(strings.ToValidUTF8(text, ""), "\r", "")
		for _, file := range []string{"a.yaml", "a.toml", "a.json", "a.csv"} {
			if data, err := ParseData(file, text, west); err == nil && !json.Valid(data) {
				t.Errorf("%s: not JSON: %s", file, data)
			}
			if data, err := ParsePlainData(file, text); err == nil && !json.Valid(data) {
				t.Errorf("%s: not JSON with plain types: %s", file, data)
			}
			if _, err := Records(file, text, west); err != nil {
				wantFault(t, err, file+":")
			}
		}
	})
}
