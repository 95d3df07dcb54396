package styletest

import (
	"encoding/json"
	"fmt"
	"regexp"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// The workbench can change a value of compiled CSS where the user has spelled it out, and no other.
func TestWorkbenchFindsTheSources(t *testing.T) {
	t.Parallel()
	url := sitetest.Develop(t, write(t, txtar.Parse([]byte(`
-- src/site.css --
@import "tailwindcss";

.card {
  @apply flex;
  top: 1px;
}
-- src/_mixins.scss --
@mixin m {
  left:   2px;
}
-- src/a.scss --
@use "mixins";
$n: 3px;
.box { @include mixins.m; right: $n }
-- src/pages/index.jsx --
import "../site.css";
import "../a.scss";
export default () => <p class="card box">a</p>;
`))).dir)
	css := get(t, url+sheetLink.FindStringSubmatch(get(t, url+"?kastro-artboard"))[1])
	got := ""
	for _, rule := range regexp.MustCompile(`\.(?:card|box)\{--kastro-rule: ?([\w-]+)`).FindAllStringSubmatch(css, -1) {
		var element struct {
			Rules map[string]struct {
				Declarations []struct{ Property, Place, Stamp string }
			}
		}
		if err := json.Unmarshal([]byte(get(t, url+"_kastro/api/element?rule="+rule[1])), &element); err != nil {
			t.Fatal(err)
		}
		for _, d := range element.Rules[rule[1]].Declarations {
			got += fmt.Sprintln(d.Property, d.Place, d.Stamp != "")
		}
	}
	if want := "display src/site.css:4 false\ntop src/site.css:5 true\nleft src/_mixins.scss:2 true\nright src/a.scss:3 false\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
