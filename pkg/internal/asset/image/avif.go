package image

import (
	"bytes"
	"errors"
	"image"
	"slices"
)

// box is one of the nested records of which an AVIF file is made. Its body is
// a view of the file, not a copy.
type box struct {
	kind string
	body []byte
}

// readBoxes returns the boxes from an offset on, and whether the last is whole.
func readBoxes(data []byte, offset int) (boxes []box, whole bool) {
	for r := from(data, offset); len(r.rest) > 0; {
		size, kind := r.big(4), string(r.take(4))
		switch size {
		case 0:
			size = len(r.rest)
		case 1:
			size = r.big(8) - 16
		default:
			size -= 8
		}
		body := r.take(size)
		if r.short {
			return boxes, false
		}
		boxes = append(boxes, box{kind, body})
	}
	return boxes, true
}

// findBox follows a path of kinds, and returns the body at its end or nil.
func findBox(data []byte, path ...string) []byte {
	offset := 0
	for _, kind := range path {
		boxes, _ := readBoxes(data, offset)
		i := slices.IndexFunc(boxes, func(b box) bool { return b.kind == kind })
		if i < 0 {
			return nil
		}
		data, offset = boxes[i].body, 0
		if kind == "meta" {
			offset = 4 // its version comes before its children
		}
	}
	return data
}

func (b box) bytes() []byte {
	return slices.Concat(be.AppendUint32(nil, uint32(len(b.body)+8)), []byte(b.kind), b.body)
}

func hasBrand(data []byte, brand string) bool {
	r := from(data, 0)
	size := r.big(4)
	return string(r.take(4)) == "ftyp" && bytes.Contains(r.take(min(size-8, len(r.rest))), []byte(brand))
}

// open reads the version and flags that start a box's body. Item numbers take 2
// bytes, or 4 from the version wide on.
func open(body []byte, wide int) (r *reader, version, idSize int) {
	r = from(body, 0)
	if version = r.big(4) >> 24; version >= wide {
		return r, version, 4
	}
	return r, version, 2
}

func readAVIF(s *source) error {
	if _, whole := readBoxes(s.data, 0); !whole {
		return errTruncated
	}
	extents := readExtents(s.data)
	if len(extents) == 0 && findBox(s.data, "moov") == nil ||
		slices.ContainsFunc(extents, func(e extent) bool { return e.data == nil }) {
		return errTruncated
	}
	turns, mirror := 0, 0
	for _, p := range primaryProperties(s.data) {
		switch r := from(p.body, 0); p.kind {
		case "ispe":
			r.take(4)
			s.Width, s.Height = r.big(4), r.big(4)
		case "clap":
			s.visible = readAperture(r, s.Width, s.Height)
		case "irot":
			turns = r.big(1) & 3
		case "imir":
			mirror = 1 + r.big(1)&1
		case "colr":
			if string(r.take(4)) != "nclx" {
				s.profile, s.exotic = r.rest, false
			} else if s.profile == nil {
				s.setCodePoints(r.big(2), r.big(2))
			}
		}
	}
	s.orientation = [4][3]orientation{{1, 4, 2}, {8, 5, 7}, {3, 2, 4}, {6, 7, 5}}[turns][mirror]
	if track := findBox(s.data, "moov", "trak", "tkhd"); track != nil {
		s.Animated = true
		if size := from(track, len(track)-8); s.Width == 0 {
			s.Width, s.Height = size.big(4)>>16, size.big(4)>>16
		}
	}
	s.bare = func() []byte { return avifWithoutMetadata(s.data) }
	return nil
}

// readAperture returns the part of a picture that is shown, which the file
// gives as a size and an offset from the centre.
func readAperture(r *reader, width, height int) image.Rectangle {
	ratio := func() float64 { return float64(int32(r.big(4))) / float64(max(r.big(4), 1)) }
	w, h, dx, dy := ratio(), ratio(), ratio(), ratio()
	x, y := int(dx+(float64(width)-w)/2), int(dy+(float64(height)-h)/2)
	return image.Rect(x, y, x+int(w), y+int(h)).Intersect(image.Rect(0, 0, width, height))
}

// primaryProperties returns the boxes that describe the main picture.
func primaryProperties(data []byte) (found []box) {
	r, _, idSize := open(findBox(data, "meta", "pitm"), 1)
	primary := r.big(idSize)
	properties, _ := readBoxes(findBox(data, "meta", "iprp", "ipco"), 0)
	links := findBox(data, "meta", "iprp", "ipma")
	indexSize := 1 + from(links, 3).big(1)&1
	r, _, idSize = open(links, 1)
	for n := r.big(4); n > 0 && !r.short; n-- {
		item := r.big(idSize)
		for range r.big(1) {
			i := r.big(indexSize) &^ (1 << (8*indexSize - 1))
			if item == primary && i >= 1 && i <= len(properties) {
				found = append(found, properties[i-1])
			}
		}
	}
	return found
}

// extent is a run of an item's bytes. Both slices are views of the file.
type extent struct {
	item   int
	data   []byte // nil if it lies outside the file
	offset []byte // the field that says where it starts
}

func readExtents(data []byte) (extents []extent) {
	inMeta := findBox(data, "meta", "idat")
	r, version, idSize := open(findBox(data, "meta", "iloc"), 2)
	sizes := r.big(2)
	offsetSize, lengthSize, baseSize, indexSize := sizes>>12, sizes>>8&15, sizes>>4&15, 0
	if version > 0 {
		indexSize = sizes & 15
	}
	for n := r.big(idSize); n > 0 && !r.short; n-- {
		item, within := r.big(idSize), data
		if version > 0 && r.big(2)&15 == 1 {
			within = inMeta
		}
		r.take(2)
		base := r.big(baseSize)
		// Fields may have no size at all, so only the file's length bounds the count.
		for range min(r.big(2), len(data)-len(extents)) {
			r.take(indexSize)
			offset := r.take(offsetSize)
			start := base + from(offset, 0).big(offsetSize)
			extents = append(extents, extent{item, from(within, start).take(r.big(lengthSize)), offset})
		}
	}
	return extents
}

// avifWithoutMetadata blanks EXIF and XMP where they lie, and gives them a type
// that decoders pass over. Cutting them out would move every offset in the file.
func avifWithoutMetadata(data []byte) []byte {
	data = slices.Clone(data)
	list := findBox(data, "meta", "iinf")
	_, _, countSize := open(list, 1)
	entries, _ := readBoxes(list, 4+countSize)
	private := map[int]bool{}
	for _, entry := range entries {
		r, _, idSize := open(entry.body, 3)
		item := r.big(idSize)
		r.take(2)
		if kind := r.take(4); string(kind) == "Exif" || string(kind) == "mime" {
			copy(kind, "skip")
			private[item] = true
		}
	}
	for _, e := range readExtents(data) {
		if private[e.item] {
			clear(e.data)
		}
	}
	return data
}

// avifWithProfile adds a profile to a file from our encoder, which lists the
// main picture first, in the narrow form of every field.
func avifWithProfile(data, profile []byte) ([]byte, error) {
	const firstCount = 10 // in ipma, where the first item's number of properties is
	data = slices.Clone(data)
	top, _ := readBoxes(data, 0)
	properties, links := findBox(data, "meta", "iprp", "ipco"), findBox(data, "meta", "iprp", "ipma")
	if len(top) != 3 || top[1].kind != "meta" || len(links) <= firstCount || be.Uint32(links) != 0 {
		return nil, errors.New("the encoder's output has no place for a colour profile")
	}
	colour := box{"colr", append([]byte("prof"), profile...)}.bytes()
	others, _ := readBoxes(properties, 0)
	links = slices.Insert(slices.Clone(links), firstCount+1, byte(len(others)+1))
	links[firstCount]++
	for _, e := range readExtents(data) {
		be.PutUint32(e.offset, be.Uint32(e.offset)+uint32(len(colour)+1))
	}
	meta := slices.Clone(top[1].body[:4])
	children, _ := readBoxes(top[1].body, 4)
	for _, child := range children {
		if child.kind == "iprp" {
			child.body = slices.Concat(box{"ipco", slices.Concat(properties, colour)}.bytes(), box{"ipma", links}.bytes())
		}
		meta = append(meta, child.bytes()...)
	}
	return slices.Concat(top[0].bytes(), box{"meta", meta}.bytes(), top[2].bytes()), nil
}
