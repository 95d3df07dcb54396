package content

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// row is the trimmed cells of a line that is not empty.
type row []*value

// filled returns the number of cells up to the last that holds something.
func (r row) filled() int {
	n := len(r)
	for n > 0 && r[n-1].text == "" {
		n--
	}
	return n
}

// csv reads a table as a list with an object for each row.
func (s source) csv() (*value, error) {
	start, delimiter, err := s.delimiter()
	if err != nil {
		return nil, err
	}
	rows, err := s.rows(start, delimiter, math.MaxInt)
	if err != nil {
		return nil, err
	}
	table := &value{kind: list}
	if len(rows) == 0 {
		return table, nil
	}
	rows = rows[titleRows(rows):]
	header, rows := rows[0], rows[1:]
	for _, r := range rows {
		if r.filled() > len(header) || len(r) < header.filled() {
			return nil, diag.Errorf(s.position(r[0]), "the header on line %d has %d columns, but this row has %d", s.position(header[0]).Line, header.filled(), len(r)).
				WithHint("Give every row a cell for each column, and put double quotes around a cell that holds %q.", delimiter)
		}
		table.items = append(table.items, &value{kind: object, place: r[0].place})
	}
	names := &value{}
	for i, name := range header {
		if name.text == "" {
			if slices.ContainsFunc(rows, func(r row) bool { return i < len(r) && r[i].text != "" }) {
				return nil, diag.Errorf(s.position(name), "column %d has no name", i+1).
					WithHint("Name it in the header. If this line is a title, put an empty line after it.")
			}
			continue
		}
		name.key, names.items = name.text, append(names.items, name)
		column := make([]*value, len(rows))
		for j, r := range rows {
			r[i].key, column[j] = name.key, r[i]
			table.items[j].items = append(table.items[j].items, r[i])
		}
		if err := s.typeColumn(column, roleOf(name.key)); err != nil {
			return nil, err
		}
	}
	return table, s.uniqueKeys(names)
}

// delimiter returns where the table starts and what parts its cells: what a sep=
// line names, else the character that gives the most rows of one width.
func (s source) delimiter() (start int, best rune, err error) {
	line, rest, _ := strings.Cut(strings.TrimLeft(s.text, "\n"), "\n")
	if line = strings.Trim(line, `" `); len(line) > 4 && strings.EqualFold(line[:4], "sep=") {
		best, _ = utf8.DecodeRuneInString(line[4:])
		return len(s.text) - len(rest), best, nil
	}
	const sample = 200
	best = ','
	most, rival := 0, rune(0)
	for _, delimiter := range ",;\t|" {
		// A fault in the quotes only ends the sample; it is reported once the delimiter is known.
		rows, _ := s.rows(0, delimiter, sample)
		switch width, count := usualWidth(rows); {
		case width < 2:
		case count > most:
			best, most, rival = delimiter, count, 0
		case count == most:
			rival = delimiter
		}
	}
	if rival != 0 {
		return 0, 0, diag.Errorf(s.at(0), "the delimiter is ambiguous: both %q and %q make a table of this file", best, rival).
			WithHint("Name it on a first line of its own, as in sep=%c", rival)
	}
	return 0, best, nil
}

// usualWidth returns the commonest number of cells, and how many rows have it.
// Of two that are as common, the first wins, unless it is that of a title.
func usualWidth(rows []row) (width, count int) {
	counts := map[int]int{}
	for _, r := range rows {
		counts[len(r)]++
	}
	for _, r := range rows {
		if n := counts[len(r)]; n > count || n == count && width == 1 && n > 1 {
			width, count = len(r), n
		}
	}
	return width, count
}

// titleRows returns how many lines of one cell stand above the header.
func titleRows(rows []row) int {
	width, _ := usualWidth(rows)
	n := slices.IndexFunc(rows, func(r row) bool { return r.filled() > 1 })
	if n <= 0 || width < 2 {
		return 0
	}
	// "name," above two columns is as likely a header that lacks a name.
	last, header := rows[n-1], rows[n]
	if len(last) == 2 && header[0].line == last[0].line+1 {
		return 0
	}
	if slices.ContainsFunc(header, func(cell *value) bool { return printsAsTyped(cell.text) }) && header[0].line == last[0].line+1 {
		return 0
	}
	return n
}

// rows reads up to limit rows. With an error, it returns those before the fault.
func (s source) rows(start int, delimiter rune, limit int) ([]row, error) {
	reader := csv.NewReader(strings.NewReader(s.text[start:]))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
	reader.TrimLeadingSpace = delimiter != '\t' && delimiter != ' '
	// Quotes inside a cell are common (5" nail); the one harmful case is checked below.
	reader.LazyQuotes = true
	var rows []row
	line, lineStart, above := 1, start, strings.Count(s.text[:start], "\n")
	for len(rows) < limit {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, diag.Errorf(s.at(0), "this is not valid CSV: %v", err).WithHint("Part the cells with commas, semicolons or tabs.")
		}
		r := make(row, len(cells))
		for i, text := range cells {
			cellLine, column := reader.FieldPos(i)
			for ; line < cellLine; line++ {
				lineStart += strings.IndexByte(s.text[lineStart:], '\n') + 1
			}
			offset := min(lineStart+column-1, len(s.text))
			r[i] = &value{kind: quoted, text: strings.TrimSpace(text), place: place{offset: offset, line: above + line}}
			if rest, ok := strings.CutPrefix(s.text[offset:], `"`); ok && !strings.HasPrefix(rest, strings.ReplaceAll(text, `"`, `""`)+`"`) {
				return rows, diag.Errorf(s.at(offset), "the quote that opens this cell does not close at its end").
					WithHint(`Put the delimiter right after the closing quote, and write a quote inside the cell as "".`)
			}
		}
		if r.filled() > 0 {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// isDaySerial reports whether text is a count of days since 1900, from 1927 on.
func isDaySerial(text string) bool {
	whole, _, _ := strings.Cut(text, ".")
	return len(whole) == 5 && printsAsTyped(whole)
}

// typeColumn leaves a column as text unless all of its cells are of one other
// type. Its empty cells are then null.
func (s source) typeColumn(column []*value, r role) error {
	cells := slices.DeleteFunc(slices.Clone(column), func(cell *value) bool { return cell.text == "" })
	all := func(is func(string) bool) bool {
		return !slices.ContainsFunc(cells, func(cell *value) bool { return !is(cell.text) })
	}
	isBoolean := func(text string) bool { _, ok := boolean(text); return ok }
	isDate := func(text string) bool {
		_, err := parseDate(text, unknownOrder, time.UTC)
		return r == anyRole && startsAsISO(text) && err == nil || r != anyRole && !errors.Is(err, errNoDate)
	}
	kind, order := fixed, unknownOrder
	switch {
	case r == textRole || len(cells) == 0:
		return nil
	case all(isDate):
		kind = moment
		for _, cell := range cells {
			if proved := orderOf(cell.text); order == unknownOrder {
				order = proved
			} else if proved != unknownOrder && proved != order {
				return diag.Errorf(s.position(cell), "the dates of this column are ambiguous: some start with the day and some with the month").
					WithHint("Write them as year-month-day: 2024-03-01.")
			}
		}
	case r == dateRole && all(isDaySerial):
		return diag.Errorf(s.position(cells[0]), "%s is a spreadsheet's number for a day, not a date", cells[0].text).
			WithHint("Format the column as year-month-day, and export it again.")
	case all(printsAsTyped), all(isBoolean), namesAmount(cells[0].key) && all(isAmount):
		kind = literal
	case r == dateRole && slices.ContainsFunc(cells, func(cell *value) bool { return isDate(cell.text) }):
		cell := cells[slices.IndexFunc(cells, func(cell *value) bool { return !isDate(cell.text) })]
		return diag.Errorf(s.position(cell), "%q is not a date, as others in this column are", cell.text).
			WithHint("Write it as year-month-day, such as 2024-03-01, or leave the cell empty.")
	}
	for _, cell := range column {
		cell.kind, cell.order, cell.json = kind, order, strings.ToLower(cell.text)
		if cell.text == "" && kind != fixed {
			cell.kind = null
		}
	}
	return nil
}
