package cardtest

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gosmallcaps"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func site(t *testing.T, archive string) string {
	dir := sitetest.WithMedia(t, txtar.Parse([]byte(archive)).Files)
	addFiles(dir)
	return dir
}

func TestJSXAsSVG(t *testing.T) {
	out := build(t, site(t, `
-- src/halves.png --
make 20x10
-- public/halves.png --
make 20x10
-- src/pages/card.png.tsx --
import { png } from "kastro/card";
import Halves from "../halves.png";
import sharp from "sharp";
const Square = async ({ x }: { x: number }) => <rect x={x} width="10" height="10" fill="lime" filter="url(#shadow)" />;
const webp = async () => "data:image/webp;base64," + (await sharp("src/halves.png").webp({ lossless: true }).toBuffer()).toString("base64");
export const GET = async () => new Response(await png(
  <svg viewBox="0 0 80 20">
    <filter id="shadow" width="300%"><feDropShadow dx="10" dy="0" stdDeviation="0" floodColor="black" /></filter>
    <Square x={0} />
    <image href={Halves.src} x="20" width="20" height="10" />
    <image href="/halves.png" x="40" width="20" height="10" />
    <image href={await webp()} x="60" width="20" height="10" />
  </svg>, { width: 160, background: "white" }));
-- src/pages/v1.2.jsx --
export const GET = 1;
export default () => "still a page";
`)).Out
	m, _ := pixelsOf(t, filepath.Join(out, "card.png"))
	red, blue := color.RGBA{240, 0, 0, 255}, color.RGBA{0, 0, 240, 255}
	for i, want := range []color.RGBA{{0, 255, 0, 255}, {0, 0, 0, 255}, red, blue, red, blue, red, blue} {
		if got := m.RGBAAt(10+20*i, 10); got.R != want.R || got.G/32 != want.G/32 || got.B != want.B {
			t.Errorf("square %d is %v, want %v", i, got, want)
		}
	}
	if m.Rect != image.Rect(0, 0, 160, 40) || m.RGBAAt(5, 35) != (color.RGBA{255, 255, 255, 255}) {
		t.Errorf("got %v, with a background of %v", m.Rect, m.RGBAAt(5, 35))
	}
	must(os.Stat(filepath.Join(out, "v1.2", "index.html")))
}

// Kastro's JSX must mean to satori what React's elements do.
func TestJSXAsHTML(t *testing.T) {
	installed, dir := packages(t), site(t, `
-- src/halves.png --
make 20x10
-- src/cards.jsx --
import Halves from "./halves.png";
import { readFileSync } from "node:fs";
const Tag = async ({ children }) => <span tw="px-2 rounded bg-sky-200" style={{ lineHeight: "30px", opacity: 0.8 }}>#{children}</span>;
const title = 'Fish & <chips>; "why" &amp; how';
export const jsx = () => (
  <div style={{ display: "flex", flexDirection: "column", width: "100%", padding: 8, fontFamily: '"Go Medium", serif', backgroundImage: "linear-gradient(90deg, rgb(255, 200, 200), white)" }}>
    <h1 id="title" style={{ margin: 0, fontSize: 24, lineHeight: 1.1, fontWeight: 400 }}>{title}</h1>
    <div style={{ display: "flex", gap: 4 }}>
      <>{["a", "b"].map((tag) => <Tag>{tag}</Tag>)}</>
      {false}
      <Halves alt="" />
      <svg width="24" height="24" viewBox="0 0 24 24" fill="none" stroke="green" strokeWidth="3"><path d="M4 12l6 6L20 6" /></svg>
    </div>
  </div>
);
const h = (type, props, children) => ({ type, props: { ...props, children } });
export const plain = () =>
  h("div", { style: { display: "flex", flexDirection: "column", width: "100%", padding: 8, fontFamily: '"Go Medium", serif', backgroundImage: "linear-gradient(90deg, rgb(255, 200, 200), white)" } }, [
    h("h1", { style: { margin: 0, fontSize: 24, lineHeight: 1.1, fontWeight: 400 } }, title),
    h("div", { style: { display: "flex", gap: 4 } }, [
      ...["#a", "#b"].map((tag) => h("span", { tw: "px-2 rounded bg-sky-200", style: { lineHeight: "30px", opacity: 0.8 } }, tag)),
      h("img", { src: "data:image/png;base64," + readFileSync("src/halves.png", "base64"), width: 20, height: 10 }),
      h("svg", { width: 24, height: 24, viewBox: "0 0 24 24", fill: "none", stroke: "green", strokeWidth: 3 }, h("path", { d: "M4 12l6 6L20 6" })),
    ]),
  ]);
-- src/pages/[way].png.js --
import { Resvg } from "@resvg/resvg-js";
import { png } from "kastro/card";
import { readFileSync } from "node:fs";
import satori from "satori";
import Medium from "../../files/medium.ttf";
import { jsx, plain } from "../cards.jsx";
const size = { width: 240, height: 120 };
const direct = async (element) => new Resvg(await satori(element, { ...size, fonts: [{ name: "Go Medium", data: readFileSync("files/medium.ttf") }] })).render().asPng();
const ways = { plain: () => direct(plain()), direct: () => direct(jsx()), card: () => png(jsx(), { ...size, satori, fonts: [Medium] }) };
export const getStaticPaths = () => Object.keys(ways).map((way) => ({ params: { way } }));
export const GET = async ({ params }) => new Response(await ways[params.way]());
`)
	check(os.Symlink(installed, filepath.Join(dir, "node_modules")))
	out := build(t, dir).Out
	for _, way := range []string{"direct.png", "card.png"} {
		compare(t, filepath.Join(out, way), filepath.Join(out, "plain.png"), 0)
	}
}

func TestAnAstroConfigMayNameSharp(t *testing.T) {
	out := build(t, site(t, `
-- astro.config.mjs --
import sharp from "sharp";
export default { image: { service: sharp() } };
-- src/pages/og.png.ts --
export const GET = async () => {
  const { default: sharp } = await import("sharp");
  return new Response(new Uint8Array(await sharp("./files/photo.jpg").resize(30, 20).png().toBuffer()));
};
`)).Out
	if m, format := pixelsOf(t, filepath.Join(out, "og.png")); m.Rect.Dx() != 30 || format != "png" {
		t.Errorf("got a %s of %v", format, m.Rect)
	}
}

func TestFaultsAreNamedAtTheirLine(t *testing.T) {
	const text = `'<svg width="9" height="9"><text>'`
	cases := [][2]string{
		{`sharp(logo).sharpen()`, `error: Kastro stands in for sharp, and lacks sharpen\(\)`},
		{`sharp(logo).resize(9, 9, { position: "attention" })`, `lacks the position "attention"`},
		{`sharp(logo).rotate(45)`, `lacks turns by other than 90`},
		{`sharp(logo, { animated: true })`, `lacks the option animated of sharp\(\)`},
		{`sharp(logo).tiff()`, `lacks the format "tiff"`},
		{`sharp().toBuffer()`, `lacks streams`},
		{`sharp(logo).resize(9.5)`, `width must be a whole number from 1 to 100000000, but is 9.5`},
		{`sharp(logo).resize(90000, 90000).toBuffer()`, `a picture cannot be 120000 by 90000 pixels`},
		{`sharp(logo).extract({ left: 70, top: 0, width: 20, height: 9 }).toBuffer()`, `cannot extract 20 by 9 pixels at 70, 0 from a picture of 80 by 60`},
		{`sharp(logo).composite([{ input: "files/photo.jpg" }]).toBuffer()`, `cannot lay a picture of 320 by 213 pixels over one of 80 by 60`},
		{`sharp(logo).composite([{ input: logo, blend: "soft-light" }]).toBuffer()`, `no blend named "soft-light"`},
		{`sharp(logo).flatten({ background: "blurple" }).toBuffer()`, `"blurple" is no colour`},
		{`sharp(logo).resize(20000, 1, { fit: "fill" }).webp().toBuffer()`, `webp cannot hold a side of 20000 pixels`},
		{`sharp(new Uint8Array(9), { raw: { width: 2, height: 2, channels: 3 } }).png().toBuffer()`, `9 bytes are not 2 by 2 pixels of 3 channels`},
		{`sharp(Buffer.from("hello")).toBuffer()`, `this is not a PNG, JPEG`},
		{`sharp("<svg/>").toBuffer()`, `sharp takes text for the name of a file`},
		{`sharp("files/absent.png").toBuffer()`, `ENOENT.*absent.png`},
		{`new Resvg(Promise.resolve())`, `the text or the bytes of an SVG, and not a promise`},
		{`new Resvg('<svg width="99999" height="99999"/>').render()`, `a picture cannot be 99999 by 99999 pixels`},
		{`png(` + text + ` + "R&D</text></svg>")`, `cannot draw this SVG: .*entity`},
		{`png(<div />)`, `this picture is not one <svg>`},
		{`png(<svg />, { width: 9, height: 9 })`, `takes a width or a height`},
		{`png(<div />, { satori() { throw new Error("its own fault") }, fonts: [{ data: new Uint8Array(1) }] })`, `its own fault`},
		{`png(<svg />, { fonts: ["Inter"] })`, `font cannot be a string`},
		{`png(` + text + ` + "a</text></svg>", { fonts: [{ data: new Uint8Array(9) }] })`, `this is not a TrueType`},
		{`png(` + text + ` + "a 漢</text></svg>")`, `warning: no font has these characters of the picture's text: 漢$`},
		{`png(<svg><image href="http://127.0.0.1/a.png" /></svg>)`, `warning: the image at http://127.0.0.1/a.png is left out`},
		{`png(<svg><filter id="f"><feGaussianBlur in="BackgroundImage" /></filter></svg>)`, `warning: this picture is drawn without its backdrop filter`},
		{`png(<svg><image href="../outside.png" /></svg>)`, `warning: the image ../outside.png is left out`},
	}
	var archive string
	for i, c := range cases {
		archive += fmt.Sprintf(`-- src/pages/%d.png.jsx --
import sharp from "sharp"; import { Resvg } from "@resvg/resvg-js"; import { png } from "kastro/card";
const logo = "files/logo.png";
export const GET = async () => {
  await %s;
  return new Response("");
};
`, i, c[0])
	}
	result, _ := kastro.Build(t.Context(), kastro.BuildOptions{Dir: site(t, archive), Env: []string{}})
	got := map[string]string{}
	for _, d := range result.Diagnostics {
		got[d.Position.File] += fmt.Sprintf("%d: %s: %s", d.Position.Line, d.Severity, d.Message)
	}
	for i, c := range cases {
		if message := got[fmt.Sprintf("src/pages/%d.png.jsx", i)]; !strings.HasPrefix(message, "4: ") || !regexp.MustCompile(c[1]).MatchString(message) {
			t.Errorf("%s\n got %s\nwant %s", c[0], message, c[1])
		}
	}
}

const changing = `
-- src/photo.png --
make 20x10
-- src/linked.png --
make 20x10
-- src/pages/card.png.jsx --
import { png } from "kastro/card";
import Photo from "../photo.png";
export const GET = async () => new Response(await png(
  <svg viewBox="0 0 90 40">
    <image href={Photo.src} width="20" height="20" /><image href="src/linked.png" x="20" width="20" height="20" />
    <text y="35" fontFamily="Go Smallcaps, Go Medium">Words</text>
  </svg>));
`

// eachChange changes, in turn, each file that the card is made from.
func eachChange(t *testing.T, dir string, after func(file string)) {
	for _, change := range []txtar.File{
		{Name: "src/photo.png", Data: sitetest.Media(t, ".png", " 20x10 transparent")},
		{Name: "src/linked.png", Data: sitetest.Media(t, ".png", " 10x10")},
		{Name: "src/fonts/a.ttf", Data: gomedium.TTF},
		{Name: "src/fonts/a.ttf", Data: gosmallcaps.TTF},
	} {
		write(dir, change.Name, change.Data)
		after(change.Name)
	}
}

func TestRebuildsFollowChangesAndDrawOnlyWhatChanged(t *testing.T) {
	dir := site(t, changing)
	card := func() []byte { return must(os.ReadFile(filepath.Join(build(t, dir).Out, "card.png"))) }
	before := card()
	eachChange(t, dir, func(file string) {
		after := card()
		if bytes.Equal(before, after) {
			t.Errorf("a change to %s left the card as it was", file)
		}
		before = after
	})
	endpoint := filepath.Join(dir, "src", "pages", "card.png.jsx")
	check(os.WriteFile(endpoint, append(must(os.ReadFile(endpoint)), "export const unused = 1;"...), 0o666))
	kept := must(filepath.Glob(filepath.Join(dir, ".kastro", "cache", "images", "*")))
	if after := card(); !bytes.Equal(before, after) || len(kept) == 0 || len(must(filepath.Glob(filepath.Join(dir, ".kastro", "cache", "images", "*")))) != len(kept) {
		t.Error("a change to the code alone made another picture")
	}
}

func TestServeFollowsSaves(t *testing.T) {
	dir := site(t, changing)
	ctx, cancel := context.WithCancel(t.Context())
	ready, done := make(chan string, 1), make(chan error)
	go func() {
		_, err := kastro.Serve(ctx, kastro.ServeOptions{BuildOptions: kastro.BuildOptions{Dir: dir, Env: []string{}}, Ready: func(url string, _ *kastro.Result) { ready <- url }})
		close(ready)
		done <- err
	}()
	defer func() { cancel(); check(<-done) }()
	url := <-ready
	card := func() []byte {
		response, err := http.DefaultClient.Do(must(http.NewRequestWithContext(ctx, http.MethodGet, url+"card.png", nil)))
		check(err)
		defer func() { check(response.Body.Close()) }()
		data := must(io.ReadAll(response.Body))
		if response.Header.Get("Content-Type") != "image/png" {
			return nil // a file was read while it was being written
		}
		return data
	}
	before := card()
	eachChange(t, dir, func(file string) {
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
			if after := card(); after != nil && !bytes.Equal(before, after) {
				before = after
				return
			}
		}
		t.Fatalf("saving %s left the card as it was", file)
	})
}
