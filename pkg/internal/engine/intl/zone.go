package intl

import (
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone files
)

type zoneTable struct {
	IDs  map[string][2]string // by lower case: the canonical name, and that in Eras
	Eras map[string][]era
}

// era is a stretch of time in which a zone's offset decides its name.
type era struct {
	From  int64
	Names map[int]int // from seconds ahead of UTC to an index into zoneNames.Names
}

type zoneNames struct {
	Names   [][2]string  // short and long; "" where the offset stands in
	Offsets [2][7]string // short and long: east and west with 1, 2 and 3 fields, and zero
}

type zone struct {
	id       string
	location *time.Location
	eras     []era // from 1970 on
	timeless bool  // it had the same name before
}

func (l *Library) timeZone(o *options) zone {
	zones := table[zoneTable](l, "zones")
	name := l.zone.String()
	if o.has("timeZone") {
		name = o.text("timeZone")
	}
	ids, known := zones.IDs[strings.ToLower(name)]
	z := zone{ids[0], l.zone, zones.Eras[ids[1]], ids[1] == "UTC"}
	if !o.has("timeZone") {
		return z
	}
	if strings.IndexAny(name, "+-") == 0 {
		o.refuse("timeZone")
	}
	location, err := time.LoadLocation(ids[0])
	if !known || err != nil {
		o.fail(rangeError("the option timeZone cannot be %q; it is an IANA name, such as \"Europe/Istanbul\" or \"UTC\"", name))
		return z
	}
	z.location = location
	return z
}

func (f *dateFormat) zoneName(moment time.Time, style string) (string, error) {
	_, offset := moment.Zone()
	width := 0
	if strings.HasPrefix(style, "long") {
		width = 1
	}
	if !strings.HasSuffix(style, "Offset") {
		index, ok := f.zone.nameAt(moment.Unix(), offset)
		if !ok {
			return "", lacks("the name of the time zone %s in %d", f.zone.location, moment.Year())
		}
		if name := f.zoneNames.Names[index][width]; name != "" {
			return name, nil
		}
	}

	form := 0
	if offset < 0 {
		form, offset = 3, -offset
	}
	switch {
	case offset == 0:
		form = 6
	case offset%60 != 0:
		form += 2
	case offset%3600 != 0:
		form++
	}
	fields := map[string]int{"hour": offset / 3600, "minute": offset / 60 % 60, "second": offset % 60}
	var name strings.Builder
	for _, t := range parsePattern(f.zoneNames.Offsets[width][form]) {
		if t.kind != "" {
			t.text = f.number(fields[t.kind], t.text)
		}
		name.WriteString(t.text)
	}
	return name.String(), nil
}

func (z zone) nameAt(seconds int64, offset int) (index int, ok bool) {
	for _, e := range slices.Backward(z.eras) {
		if e.From <= seconds || z.timeless {
			index, ok = e.Names[offset]
			break
		}
	}
	return index, ok
}
