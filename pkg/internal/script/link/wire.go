package link

import "encoding/json"

// wire is a Program as the cache keeps it.
type wire struct {
	Header string            `json:"i,omitempty"`
	Parts  []wirePart        `json:"p"`
	Chunks []string          `json:"c,omitempty"`
	Short  map[string]string `json:"s,omitempty"`
}

// wirePart has its holes as strings, since JSON within JSON does not keep its bytes.
type wirePart struct {
	Texts []string   `json:"t"`
	Rows  [][]string `json:"r"`
	Loop  bool       `json:"l,omitempty"`
}

func convertRows[From, To ~string | ~[]byte](rows [][]From) [][]To {
	out := make([][]To, len(rows))
	for i, row := range rows {
		for _, value := range row {
			out[i] = append(out[i], To(value))
		}
	}
	return out
}

// MarshalJSON implements json.Marshaler. Reasons and Warnings are left out.
func (p *Program) MarshalJSON() ([]byte, error) {
	w := wire{Header: p.header, Chunks: p.chunks, Short: p.short}
	for _, part := range p.parts {
		t := table{part.texts, [][]json.RawMessage{part.holes}}
		if part.table != nil {
			t = *part.table
		}
		w.Parts = append(w.Parts, wirePart{t.texts, convertRows[json.RawMessage, string](t.rows), part.table != nil})
	}
	return json.Marshal(w)
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *Program) UnmarshalJSON(data []byte) error {
	var w wire
	err := json.Unmarshal(data, &w)
	*p = Program{header: w.Header, chunks: w.Chunks, short: w.Short}
	for _, stored := range w.Parts {
		if rows := convertRows[string, json.RawMessage](stored.Rows); stored.Loop {
			p.parts = append(p.parts, part{table: &table{stored.Texts, rows}})
		} else {
			p.add(stored.Texts, rows[0])
		}
	}
	return err
}
