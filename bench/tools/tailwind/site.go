package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	layout = "src/Layout.jsx"
	sheet  = "src/style.css"
	post   = "src/content/blog/post-1.md"
)

type site struct{ program, dir string }

// classes returns about as many as a designed site has.
func classes() []string {
	list := strings.Fields(`flex grid hidden block inline-flex relative absolute sticky top-0 inset-0 z-10 mx-auto w-full h-screen max-w-3xl
		flex-col flex-wrap items-center justify-between grid-cols-3 md:grid-cols-[1fr_2fr] lg:col-span-2 overflow-hidden truncate underline uppercase
		font-sans font-mono font-medium font-bold leading-relaxed tracking-tight antialiased rounded rounded-lg rounded-full border border-b divide-y
		shadow shadow-lg ring-1 focus-visible:outline-2 opacity-50 backdrop-blur transition duration-300 ease-out hover:scale-105 group-hover:translate-x-1
		animate-pulse bg-linear-to-r from-sky-500 to-indigo-500 aspect-video object-cover sr-only before:content-[''] [&>svg]:size-4 print:hidden`)
	for _, utility := range strings.Fields("p px py mt mb gap size space-y sm:p md:px lg:gap") {
		for _, step := range strings.Fields("1 2 3 4 6 8 12 16") {
			list = append(list, utility+"-"+step)
		}
	}
	for _, utility := range strings.Fields("text bg border hover:bg dark:text dark:bg") {
		for _, color := range strings.Fields("slate sky rose amber") {
			for _, shade := range strings.Fields("100 300 500 700 900 900/50") {
				list = append(list, utility+"-"+color+"-"+shade)
			}
		}
	}
	return list
}

func generate(ctx context.Context, with, without site, posts int) error {
	packages, err := filepath.Abs("internal/styletest/node_modules")
	if _, missing := os.Stat(packages); err != nil || missing != nil {
		return errors.New("run this in the repository's root, after npm ci in internal/styletest")
	}
	if err := command(ctx, "go", "run", "./bench/speed", "-generate", with.dir, "-only", "bare", "-posts", strconv.Itoa(posts)); err != nil {
		return err
	}
	err = errors.Join(
		with.insert(layout, "<footer>", `<div hidden class="`+strings.Join(classes(), " ")+`" />`),
		os.CopyFS(without.dir, os.DirFS(with.dir)),
		with.insert(sheet, "", "@import \"tailwindcss\";\n"),
		os.CopyFS(filepath.Join(with.dir, "node_modules/tailwindcss"), os.DirFS(filepath.Join(packages, "tailwindcss"))),
	)
	if err == nil {
		_, err = with.coldBuild(ctx)
	}
	if err != nil {
		return err
	}
	home, err := os.ReadFile(filepath.Join(with.dir, "dist/index.html"))
	if err != nil {
		return err
	}
	css, err := os.ReadFile(filepath.Join(with.dir, "dist", string(stylesheet.Find(home))))
	if err != nil || !strings.Contains(string(css), ".backdrop-blur{") {
		return errors.Join(err, errors.New("the stylesheet lacks the layout's classes"))
	}
	return os.WriteFile(filepath.Join(without.dir, sheet), css, 0o666)
}

// insert puts a text into a file, after the first place that has another.
func (s site) insert(file, after, text string) error {
	file = filepath.Join(s.dir, file)
	before, err := os.ReadFile(file)
	if err != nil || !strings.Contains(string(before), after) {
		return errors.Join(err, fmt.Errorf("%s has no %q", file, after))
	}
	return os.WriteFile(file, []byte(strings.Replace(string(before), after, after+text, 1)), 0o666)
}

func (s site) build(ctx context.Context) (time.Duration, error) {
	start := time.Now()
	err := command(ctx, s.program, "build", s.dir)
	return time.Since(start), err
}

func (s site) coldBuild(ctx context.Context) (time.Duration, error) {
	if err := errors.Join(os.RemoveAll(filepath.Join(s.dir, "dist")), os.RemoveAll(filepath.Join(s.dir, ".kastro"))); err != nil {
		return 0, err
	}
	return s.build(ctx)
}

func (s site) buildAfterEdit(ctx context.Context) (time.Duration, error) {
	if err := s.insert(post, "\n---\n", fmt.Sprintf("\nEdited at %d.\n", time.Now().UnixNano())); err != nil {
		return 0, err
	}
	return s.build(ctx)
}
