package build

import (
	"github.com/kastro-ssg/kastro/pkg/internal/minify"
)

// minifyPage minifies a whole document as far as the config says.
func (b *build) minifyPage(doc []byte) ([]byte, error) {
	switch b.config.Minify {
	case "off":
		return doc, nil
	case "full":
		doc = minify.HTML(doc)
	}
	return b.minifier.Minify(doc)
}

// minifyFile does so for any other file that the build makes.
func (b *build) minifyFile(name string, data []byte) []byte {
	if b.config.Minify != "full" {
		return data
	}
	return minify.File(name, data)
}
