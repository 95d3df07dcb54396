// Package asset prepares finished bytes for the wire. A file's name and content
// come in. Its hashed path, its media type and its compressed forms go out, and
// they are the same on every machine.
package asset

import (
	"crypto/sha256"
	"encoding/base32"
	"path"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Dir is the folder of the output that holds hashed files.
const Dir = "_k/"

const maxNameLength = 64

// compressed matches a name such as app.tar.gz, whose extension has two parts.
var compressed = regexp.MustCompile(`(?i).\.[a-z][a-z\d]{0,7}\.(?:gz|br|bz2|xz|zst|lz|lz4|lzma|z)$`)

// Name returns "_k/<name>.<hash>.<ext>" for a file called "name.ext". The result
// needs no escaping in a URL, in HTML or in CSS.
func Name(base string, data []byte) string {
	base = path.Base(base)
	ext := path.Ext(base)
	stem, inner := strings.TrimSuffix(base, ext), ""
	if compressed.MatchString(base) {
		inner = path.Ext(stem) // which says what to do with the file once it is unpacked
	}
	name := urlSafe(strings.TrimSuffix(stem, inner))
	if name == "" {
		name = "file"
	}
	if isWindowsDevice(name) {
		name += "_"
	}
	// Base 32 has one letter case, so hashes stay apart on disks that ignore it.
	sum := sha256.Sum256(data)
	name += "." + strings.ToLower(base32.StdEncoding.EncodeToString(sum[:5]))
	for _, ext := range [...]string{urlSafe(inner), urlSafe(ext)} {
		if ext != "" {
			name += "." + ext
		}
	}
	return Dir + name
}

// urlSafe keeps ASCII letters, digits and "_", drops accents, and makes one "-"
// of anything else. It lowers the case, or Logo.svg and logo.svg with the same
// bytes would be two paths for one file on macOS.
func urlSafe(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9', r == '_':
			return r
		case '\u0300' <= r && r <= '\u036F':
			return -1
		}
		return ' '
	}, strings.ToLower(norm.NFD.String(name)))
	name = strings.Join(strings.Fields(name), "-")
	return name[:min(len(name), maxNameLength)]
}

// isWindowsDevice reports whether Windows takes name, with any extension, for a device.
func isWindowsDevice(name string) bool {
	switch strings.TrimRight(name, "0123456789") {
	case "con", "prn", "aux", "nul":
		return len(name) == 3
	case "com", "lpt":
		return len(name) == 4
	}
	return false
}
