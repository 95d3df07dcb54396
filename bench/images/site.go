package main

import (
	"bytes"
	"errors"
	"fmt"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"
)

// A blogCase says how the blog shows its pictures. There is a post for each, and a list of the posts.
type blogCase struct {
	inPost    bool   // a post shows its picture, in Markdown
	thumbnail string // the props of each picture in the list
}

var cases = map[string]blogCase{
	"blog":   {inPost: true, thumbnail: `width={800}`},
	"srcset": {thumbnail: `width={1600} widths={[480, 960, 1600]} sizes="100vw"`},
	"avif":   {thumbnail: `width={800} format="avif"`},
}

func (c blogCase) write(site string, pictures []string) error {
	files := map[string]string{"package.json": `{"type": "module", "dependencies": {"astro": "*"}}`, "astro.config.mjs": "export default {};\n"}
	var imports, list string
	for i, name := range pictures {
		imports += fmt.Sprintf("import picture%d from \"../pictures/%s\";\n", i, name)
		list += fmt.Sprintf("<a href=\"/post%d/\"><Image src={picture%d} alt=\"\" %s /></a>\n", i, i, c.thumbnail)
		post := fmt.Sprintf("# Post %d\n\nA few words.\n", i)
		if c.inPost {
			post += fmt.Sprintf("\n![A picture](../pictures/%s)\n", name)
		}
		files[fmt.Sprintf("src/pages/post%d.md", i)] = post
	}
	files["src/pages/index.astro"] = "---\nimport { Image } from \"astro:assets\";\n" + imports + "---\n" + list
	var errs []error
	for name, text := range files {
		errs = append(errs, writeFile(filepath.Join(site, name), []byte(text)))
	}
	return errors.Join(errs...)
}

func picturePath(site, name string) string { return filepath.Join(site, "src", "pictures", name) }

// writePictures returns the names of the files. A photo is a JPEG, and a screenshot a PNG.
func writePictures(site string, o options) (names []string, err error) {
	if o.from != "" {
		return copyPictures(site, o.from)
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range o.photos + o.screenshots {
		name := fmt.Sprintf("picture%d.png", i)
		if i < o.photos {
			name = fmt.Sprintf("picture%d.jpg", i)
		}
		names = append(names, name)
		group.Go(func() (err error) {
			var b bytes.Buffer
			if i < o.photos {
				err = jpeg.Encode(&b, landscape(uint32(i), o.width, o.width*2/3), &jpeg.Options{Quality: 90})
			} else {
				err = png.Encode(&b, screenshot(uint32(i), o.width, o.width*2/3))
			}
			return errors.Join(err, writeFile(picturePath(site, name), b.Bytes()))
		})
	}
	return names, group.Wait()
}

func copyPictures(site, from string) (names []string, err error) {
	entries, err := os.ReadDir(from)
	for _, entry := range entries {
		if ext := strings.Replace(strings.ToLower(filepath.Ext(entry.Name())), "jpeg", "jpg", 1); ext == ".jpg" || ext == ".png" {
			name := fmt.Sprint("picture", len(names), ext)
			data, failure := os.ReadFile(filepath.Join(from, entry.Name()))
			names, err = append(names, name), errors.Join(err, failure, writeFile(picturePath(site, name), data))
		}
	}
	return names, err
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
