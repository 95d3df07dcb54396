package kastro_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func ExampleBuild() {
	result, err := kastro.Build(context.Background(), kastro.BuildOptions{Dir: "site", Strict: true})
	if errors.Is(err, kastro.ErrFailed) {
		for _, d := range result.Diagnostics {
			log.Printf("%s: %s: %s", d.Position, d.Severity, d.Message)
		}
	}
	if err != nil {
		log.Fatal(err)
	}
	for _, page := range result.Pages {
		fmt.Println(page.URL, "is made from", page.Source)
	}
}

// The compiler checks the example, and .ci/packages runs the manual's copy.
func TestManualHasTheExample(t *testing.T) {
	body := func(file, opening string) string {
		text, err := os.ReadFile(file)
		_, rest, found := strings.Cut(string(text), opening+" {\n")
		if !found {
			t.Fatalf("%s lacks %s: %v", file, opening, err)
		}
		code, _, _ := strings.Cut(rest, "\n}\n")
		return code
	}
	if got, want := body("../../docs/go.md", "func main()"), body("example_build_test.go", "func ExampleBuild()"); got != want {
		t.Errorf("the manual has\n%s\nbut the example is\n%s", got, want)
	}
}
