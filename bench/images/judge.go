package main

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/gen2brain/avif"
	"github.com/gen2brain/webp"
	"golang.org/x/image/draw"
	"golang.org/x/sync/errgroup"
)

// A total sums up some files of an output.
type total struct {
	files, bytes int
	ssim         float64
}

func (t total) String() string {
	if t.files == 0 {
		return " | "
	}
	return fmt.Sprintf("%d kB | %.4f", t.bytes/1000, t.ssim/float64(t.files))
}

type result struct{ photos, screenshots total }

// A variant is a file that a tool has made of a picture.
type variant struct {
	*image.RGBA
	bytes int
}

// judge compares each tool's files with their sources, scaled by a filter that is neither tool's.
// It fails unless all tools have made the same sizes.
func judge(site string, tools []tool, pictures []string) ([]result, error) {
	results := make([]result, len(tools))
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, name := range pictures {
		group.Go(func() error {
			source, err := read(picturePath(site, name))
			if err != nil {
				return err
			}
			var references []*image.RGBA
			for i, t := range tools {
				variants, err := variantsOf(t.out(site), name)
				if err != nil {
					return err
				}
				if i == 0 {
					for _, v := range variants {
						references = append(references, scaled(source.RGBA, v.Rect))
					}
				}
				if len(variants) == 0 || !slices.EqualFunc(variants, references, func(v variant, m *image.RGBA) bool { return isNear(v.Rect, m.Rect) }) {
					return fmt.Errorf("%s has made %d files of %s, which are not of the sizes wanted", t.name, len(variants), name)
				}
				for j, v := range variants {
					score, sum := ssim(scaled(references[j], v.Rect), v.RGBA), &results[i].photos
					if filepath.Ext(name) == ".png" {
						sum = &results[i].screenshots
					}
					mu.Lock()
					*sum = total{sum.files + 1, sum.bytes + v.bytes, sum.ssim + score}
					mu.Unlock()
				}
			}
			return nil
		})
	}
	return results, group.Wait()
}

// isNear allows for two ways of rounding a height.
func isNear(a, b image.Rectangle) bool {
	return a.Dx() == b.Dx() && max(a.Dy()-b.Dy(), b.Dy()-a.Dy()) <= 1
}

// variantsOf returns a file for each width, in order.
func variantsOf(out, name string) (variants []variant, err error) {
	files, err := filepath.Glob(filepath.Join(out, "_*", strings.TrimSuffix(name, filepath.Ext(name))+".*"))
	for _, file := range files {
		v, err := read(file)
		if err != nil {
			return nil, err
		}
		variants = append(variants, v)
	}
	// Astro may write a size twice, and leave a copy of the source beside it.
	slices.SortFunc(variants, func(a, b variant) int { return cmp.Or(a.Rect.Dx()-b.Rect.Dx(), a.bytes-b.bytes) })
	return slices.CompactFunc(variants, func(a, b variant) bool { return a.Rect.Dx() == b.Rect.Dx() }), err
}

// read decodes WebP with libwebp, as browsers do. It shows a picture on white.
func read(file string) (variant, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return variant{}, err
	}
	var m image.Image
	switch filepath.Ext(file) {
	case ".webp":
		var all *webp.WEBP
		if all, err = webp.DecodeAll(bytes.NewReader(data)); err == nil {
			m = all.Image[0]
		}
	case ".avif":
		m, err = avif.Decode(bytes.NewReader(data))
	default:
		m, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return variant{}, fmt.Errorf("%s: %w", file, err)
	}
	shown := image.NewRGBA(m.Bounds())
	draw.Draw(shown, shown.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(shown, shown.Rect, m, image.Point{}, draw.Over)
	return variant{shown, len(data)}, nil
}

func scaled(m *image.RGBA, bounds image.Rectangle) *image.RGBA {
	if m.Rect == bounds {
		return m
	}
	out := image.NewRGBA(bounds)
	draw.CatmullRom.Scale(out, bounds, m, m.Rect, draw.Src, nil)
	return out
}

// ssim returns the structural similarity of two pictures, which is 1 if they are the same. It is the
// mean over windows of 8 by 8 pixels, in which luma counts 0.8, and each kind of chroma 0.1.
func ssim(a, b *image.RGBA) float64 {
	const side, n, c1, c2 = 8, 64, 6.5025, 58.5225
	var total, windows float64
	// A step of 7 puts the edges of a codec's blocks at every place in a window.
	for top := 0; top+side <= a.Rect.Dy(); top += side - 1 {
		for left := 0; left+side <= a.Rect.Dx(); left += side - 1 {
			var sums [3]struct{ p, q, squares, products int }
			for i := range n {
				p, q := channels(a, left+i%side, top+i/side), channels(b, left+i%side, top+i/side)
				for c := range sums {
					s := &sums[c]
					s.p, s.q, s.squares, s.products = s.p+p[c], s.q+q[c], s.squares+p[c]*p[c]+q[c]*q[c], s.products+p[c]*q[c]
				}
			}
			for c, weight := range [3]float64{0.8, 0.1, 0.1} {
				p, q := float64(sums[c].p)/n, float64(sums[c].q)/n
				covariance, variances := float64(sums[c].products)/n-p*q, float64(sums[c].squares)/n-p*p-q*q
				total += weight * (2*p*q + c1) * (2*covariance + c2) / ((p*p + q*q + c1) * (variances + c2))
			}
			windows++
		}
	}
	return total / windows
}

func channels(m *image.RGBA, x, y int) [3]int {
	p := m.Pix[y*m.Stride+4*x:]
	luma, cb, cr := color.RGBToYCbCr(p[0], p[1], p[2])
	return [3]int{int(luma), int(cb), int(cr)}
}
