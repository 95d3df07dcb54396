package content

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"
)

// linkRules say where a bare link starts and ends. Both sets are GFM's. They differ where
// its implementations do, and in what prose may touch a link.
type linkRules struct {
	schemes     []string        // that "://" follows
	mailSchemes []string        // that are part of a link to an address
	beforeWWW   func(rune) bool // besides a space
	// prose ends a link at the punctuation of any script, keeps a pair of brackets in it,
	// and makes none within a raw <a> or a link that failed to parse.
	prose bool
}

var (
	strictLinks = linkRules{schemes: []string{"http", "https"}, beforeWWW: util.IsPunctRune}
	proseLinks  = linkRules{
		schemes: []string{"http", "https", "ftp"}, mailSchemes: []string{"mailto:", "xmpp:"}, prose: true,
		beforeWWW: func(r rune) bool { return strings.ContainsRune("(*_~[]>", r) || isCJK(r) },
	}
)

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isInAddress(c byte) bool { return isLetter(c) || isDigit(c) || strings.IndexByte("+-._", c) >= 0 }

// start returns where a link would start that has its ":", "." or "@" at mark.
func (r *linkRules) start(source []byte, mark int) (start int, ok bool) {
	switch source[mark] {
	case '.':
		if start = mark - len("www"); start < 0 || !bytes.EqualFold(source[start:mark], []byte("www")) {
			return 0, false
		}
		before, size := utf8.DecodeLastRune(source[:start])
		return start, size == 0 || unicode.IsSpace(before) || r.beforeWWW(before)
	case ':':
		if !bytes.HasPrefix(source[mark:], []byte("://")) {
			return 0, false
		}
		for start = mark; start > 0 && isLetter(source[start-1]); {
			start--
		}
		return start, slices.Contains(r.schemes, strings.ToLower(string(source[start:mark])))
	}
	// Formatters escape the underscore in first\_last@example.com.
	for start = mark; start > 0 && (isInAddress(source[start-1]) || source[start-1] == '\\' && util.IsPunct(source[start]) && start < mark); {
		start--
	}
	// It may be part of a path, or the domain of another address.
	if start > 0 && source[start-1] == '/' || start > 1 && source[start-1] == '@' && isInAddress(source[start-2]) {
		return 0, false
	}
	for source[start] == '_' { // it may open emphasis
		start++
	}
	for _, scheme := range r.mailSchemes {
		if at := start - len(scheme); bytes.HasSuffix(source[:start], []byte(scheme)) && (at == 0 || !isLetter(source[at-1])) {
			return at, start < mark
		}
	}
	return start, start < mark
}

// end returns where that link ends, or -1 if it is none. source ends with its line.
func (r *linkRules) end(source []byte, start, mark int) int {
	host := start
	switch source[mark] {
	case '@':
		return addressEnd(source, mark, bytes.HasPrefix(source[start:], []byte("xmpp:")))
	case ':':
		host = mark + len("://")
	}
	if host >= len(source) {
		return -1
	}
	end := host + r.wordLength(source[host:])
	end = host + r.withoutTrail(source[host:end])
	domain := source[host:end]
	if i := bytes.IndexFunc(domain, func(c rune) bool { return util.IsPunctRune(c) && c != '-' && c != '.' && c != '_' }); i >= 0 {
		domain = domain[:i]
	}
	if r.prose {
		// Nobody registers example.com获取: the sentence goes on there.
		last := bytes.IndexFunc(domain, isCJK)
		if last > 0 && isLetter(domain[last-1]) && bytes.IndexByte(domain[:last], '.') >= 0 {
			domain, end = domain[:last], host+last
		}
	}
	// The last two labels of a domain have no underscore.
	labels := bytes.Split(domain, []byte("."))
	if len(labels[0]) == 0 || end <= mark+1 || bytes.IndexByte(bytes.Join(labels[max(0, len(labels)-2):], nil), '_') >= 0 {
		return -1
	}
	return end
}

// wordLength returns how much of a text could be a URL, with any punctuation after it.
func (r *linkRules) wordLength(text []byte) int {
	brackets := 0
	for i := 0; i < len(text); {
		c, size := utf8.DecodeRune(text[i:])
		switch {
		case c == '[' && r.prose:
			brackets++
		case c == ']' && brackets > 0:
			brackets--
		case unicode.IsSpace(c), c == '<',
			c == ']' && i+1 < len(text) && (text[i+1] == '(' || text[i+1] == '['),
			r.prose && (isWidePunctuation(c) || c == '—' || c == '“' || c == '”' || c == '\\' && i+1 == len(text)):
			return i
		}
		i += size
	}
	return len(text)
}

// withoutTrail returns the length of a URL less the punctuation of the sentence around it.
func (r *linkRules) withoutTrail(url []byte) int {
	unpaired := map[rune]int{')': bytes.Count(url, []byte(")")) - bytes.Count(url, []byte("(")), ']': len(url)}
	if r.prose {
		unpaired[']'] = bytes.Count(url, []byte("]")) - bytes.Count(url, []byte("["))
	}
	for {
		switch c, size := utf8.DecodeLastRune(url); {
		case c == ';':
			url = url[:len(url)-1]
			// What looks like an entity goes whole.
			if name := bytes.TrimRightFunc(url, func(c rune) bool { return c < utf8.RuneSelf && isLetter(byte(c)) }); len(name) < len(url) {
				if rest, ok := bytes.CutSuffix(name, []byte("&")); ok {
					url = rest
				}
			}
		case unpaired[c] > 0:
			unpaired[c]--
			url = url[:len(url)-1]
		case strings.ContainsRune(`!"'*,.:?_~`, c), r.prose && c >= utf8.RuneSelf && size > 1 && unicode.IsPunct(c):
			url = url[:len(url)-size]
		default:
			return len(url)
		}
	}
}

// addressEnd returns where the e-mail address ends that has its "@" at mark, or -1. Its
// domain has a dot and ends in a letter, which astro@4.1.0 does not.
func addressEnd(source []byte, mark int, hasResource bool) int {
	isAlphanumeric := func(i int) bool { return i < len(source) && (isLetter(source[i]) || isDigit(source[i])) }
	end := mark + 1
	for isAlphanumeric(end) || end < len(source) && (source[end] == '-' || source[end] == '_' || source[end] == '.' && isAlphanumeric(end+1)) {
		end++
	}
	if !isLetter(source[end-1]) || bytes.IndexByte(source[mark:end], '.') < 0 {
		return -1
	}
	if hasResource && isAlphanumeric(end+1) && source[end] == '/' {
		for end++; isAlphanumeric(end) || isAlphanumeric(end+1) && (source[end] == '.' || source[end] == '@'); {
			end++
		}
	}
	return end
}
