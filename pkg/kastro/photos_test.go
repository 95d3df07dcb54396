package kastro_test

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

func TestPhotosAreEncodedOnce(t *testing.T) {
	t.Parallel()
	const photos = 200
	files := []txtar.File{{Name: "src/pages/index.jsx", Data: []byte(`
const photos = import.meta.glob("../photos/*.jpg", { eager: true, import: "default" });
export default () => Object.values(photos).map((Photo) => <Photo width={16} alt="" />);
`)}}
	noise := rand.NewChaCha8([32]byte{})
	for i := range photos {
		picture := image.NewGray(image.Rect(0, 0, 48, 32))
		_, _ = noise.Read(picture.Pix)
		var data bytes.Buffer
		if err := jpeg.Encode(&data, picture, nil); err != nil {
			t.Fatal(err)
		}
		files = append(files, txtar.File{Name: fmt.Sprintf("src/photos/%d.jpg", i), Data: data.Bytes()})
	}
	dir := sitetest.Write(t, files)
	first, encoded := buildMedia(t, dir)
	if encoded != photos {
		t.Errorf("the first build encoded %d images, want %d", encoded, photos)
	}
	if second, encoded := buildMedia(t, dir); encoded > 0 || !maps.Equal(first, second) {
		t.Errorf("the second build encoded %d images, or gave other files", encoded)
	}
}
