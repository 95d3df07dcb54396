package main

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

//go:embed twins/*.ts
var twins embed.FS

// A widget is the bytes of script that one page takes, each way.
type widget struct {
	name         string
	kastro, twin int
}

// measure builds a site into out. Every page but the index must have a twin.
func measure(ctx context.Context, site, out string) ([]widget, error) {
	result, err := kastro.Build(ctx, kastro.BuildOptions{Dir: site, Out: out, Compress: "off", Strict: true, Env: []string{}})
	if errors.Is(err, kastro.ErrFailed) {
		for _, d := range result.Diagnostics {
			err = fmt.Errorf("%w\n%s: %s", err, d.Position, d.Message)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("building %s: %w", site, err)
	}
	var widgets []widget
	for _, page := range result.Pages {
		if page.URL == "/" {
			continue
		}
		name := strings.Trim(page.URL, "/")
		script, err := twin(name)
		if err != nil {
			return nil, err
		}
		markup, err := os.ReadFile(filepath.Join(out, filepath.FromSlash(page.File)))
		if err != nil {
			return nil, err
		}
		widgets = append(widgets, widget{name: name, kastro: page.JS.Raw + inlineBytes(markup), twin: len(script)})
	}
	return widgets, nil
}

// inlineBytes counts what stands inside a page's script elements, code and data alike.
func inlineBytes(markup []byte) (count int) {
	tokens := html.NewTokenizer(bytes.NewReader(markup))
	for inScript := false; ; {
		kind := tokens.Next()
		if kind == html.ErrorToken {
			return count
		}
		if inScript && kind == html.TextToken {
			count += len(tokens.Raw())
		}
		name, _ := tokens.TagName()
		inScript = kind == html.StartTagToken && string(name) == "script"
	}
}

// twin returns a widget's twin, minified as package bundle minifies a page's script.
func twin(name string) ([]byte, error) {
	file := "twins/" + name + ".ts"
	source, err := twins.ReadFile(file)
	if err != nil {
		return nil, fmt.Errorf("the page /%s/ has no twin: write bench/size/%s", name, file)
	}
	result := api.Build(api.BuildOptions{
		Stdin:             &api.StdinOptions{Contents: string(source), Sourcefile: file, Loader: api.LoaderTS},
		Bundle:            true,
		Format:            api.FormatESModule,
		Platform:          api.PlatformBrowser,
		Target:            api.ES2022,
		Charset:           api.CharsetUTF8,
		MinifyWhitespace:  true,
		MinifyIdentifiers: true,
		MinifySyntax:      true,
	})
	if len(result.Errors) > 0 {
		return nil, errors.New(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}), ""))
	}
	return bytes.TrimSuffix(bytes.TrimSpace(result.OutputFiles[0].Contents), []byte(";")), nil
}
