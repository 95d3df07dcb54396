package kastro_test

import (
	"fmt"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

var rowHandlers = map[string]string{
	"find":   `alert(rows.find((other) => other.id === row.id).name)`,
	"splice": `rows.splice(rows.indexOf(row), 1); alert(rows.length)`,
	"like":   `row.likes++; alert(rows.reduce((sum, other) => sum + other.likes, 0))`,
}

func buildRows(t testing.TB, count int, handler string) {
	source := fmt.Sprintf(`const rows = Array.from({ length: %d }, (_, id) => ({ id, name: "n" + id, likes: 0 }));
		export default () => <ul>{rows.map((row) => <li onClick={() => { %s }}>{row.name}</li>)}</ul>;`, count, handler)
	dir := sitetest.Write(t, []txtar.File{{Name: "src/pages/index.jsx", Data: []byte(source)}})
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Compress: "off", Env: []string{}})
	if err != nil || result.Pages[0].JS.Raw < count {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
}

// TestManyRows fails if linking is quadratic, since 5,000² steps are more than the linker allows itself.
func TestManyRows(t *testing.T) {
	buildRows(t, 5000, rowHandlers["find"]+";"+rowHandlers["splice"])
}

func BenchmarkRows(b *testing.B) {
	for _, name := range []string{"find", "splice", "like"} {
		for _, count := range []int{500, 5000} {
			b.Run(fmt.Sprintf("%s/%d", name, count), func(b *testing.B) {
				for b.Loop() {
					buildRows(b, count, rowHandlers[name])
				}
			})
		}
	}
}
