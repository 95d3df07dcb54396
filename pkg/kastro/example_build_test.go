package kastro_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"golang.org/x/net/html"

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

func ExampleTransform() {
	ctx := context.Background()
	result, err := kastro.Build(ctx, kastro.BuildOptions{Dir: "site", Transforms: []kastro.Transform{{
		Selector: "video",
		Func: func(ctx context.Context, node *html.Node, page kastro.TransformPage) (*html.Node, error) {
			node.Attr = append(node.Attr, html.Attribute{Key: "preload", Val: "none"})
			return node, nil
		},
	}}})
	fmt.Println(result, err)
}

// The compiler checks the examples, and .ci/packages runs the manual's copy of the first.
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
	text, err := os.ReadFile("../../docs/transforms.md")
	_, code, found := strings.Cut(string(text), "```go\n")
	code, _, _ = strings.Cut(code, "\n```")
	if !found || !strings.Contains(body("example_build_test.go", "func ExampleTransform()"), strings.ReplaceAll(code, "\n", "\n\t")) {
		t.Errorf("ExampleTransform lacks the code in docs/transforms.md (%v):\n%s", err, code)
	}
}
