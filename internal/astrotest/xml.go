package astrotest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// XML writes a feed or a sitemap with one token to a line. It sets aside only how
// characters are escaped, and how empty elements are closed.
func XML(data []byte) (string, error) {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	var out strings.Builder
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return out.String(), nil
		} else if err != nil {
			return "", err
		}
		fmt.Fprintf(&out, "%q\n", token)
	}
}
