package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"
)

// Requests go to the transport itself. http.Client has rules of its own for redirects, and
// net/url for what an address may hold, and neither are those of the Fetch standard.

// A hop is one request of an exchange, which has another after each redirect.
type hop struct {
	method string
	url    *whatwg.Url
	header http.Header
	body   string
}

func (n *network) send(ctx context.Context, x *exchange) error {
	address, err := whatwg.Parse(x.query.url)
	if err != nil {
		return errors.New("its URL is not valid")
	}
	h := &hop{method: x.query.method, url: address, header: http.Header{}, body: x.query.body}
	for line := range strings.Lines(x.query.headers) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		h.header.Set(name, toLatin1(value))
	}
	for redirects := 0; ; redirects++ {
		request, err := n.request(ctx, h)
		if err != nil {
			return err
		}
		response, err := n.transport.RoundTrip(request)
		if err != nil {
			return err
		}
		follows, err := h.redirect(response, x.query.redirect)
		if err == nil && !follows {
			x.url, x.redirected = h.url.Href(true), redirects > 0
			err = x.read(response)
		}
		_ = response.Body.Close() // it has been read, or is of no use
		switch {
		case err != nil || !follows:
			return err
		case redirects == maxRedirects:
			return fmt.Errorf("it redirects more than %d times", maxRedirects)
		}
	}
}

func (n *network) request(ctx context.Context, h *hop) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, h.method, "", strings.NewReader(h.body))
	if err != nil {
		return nil, err
	}
	target := h.url.Pathname()
	u := &url.URL{Scheme: h.url.Scheme(), Host: h.url.Host(), RawPath: target, RawQuery: strings.TrimPrefix(h.url.Search(), "?")}
	request.URL, request.Host = u, u.Host
	// Go would refuse /50%-off, and escape /a|b%2Fc anew as /a%7Cb/c. It sends an opaque path as it is.
	u.Path, _ = url.PathUnescape(target)
	if u.EscapedPath() != target {
		u.Opaque = target
		if proxy, _ := n.transport.Proxy(request); proxy != nil && u.Scheme == "http" || strings.HasPrefix(target, "//") {
			u.Opaque = "//" + u.Host + target
		}
	}

	encodings := "gzip, deflate"
	if h.header.Get("Range") != "" {
		encodings = "identity"
	} else if u.Scheme == "https" {
		encodings = "br, " + encodings
	}
	request.Header = http.Header{
		"Accept": {"*/*"}, "Accept-Encoding": {encodings}, "Accept-Language": {"*"}, "Sec-Fetch-Mode": {"cors"}, "User-Agent": {"Kastro"},
	}
	maps.Copy(request.Header, h.header)
	return request, nil
}

// redirect makes h the request that a response leads to, and reports whether there is one.
func (h *hop) redirect(response *http.Response, mode string) (bool, error) {
	status, location := response.StatusCode, response.Header["Location"]
	switch {
	case !slices.Contains([]int{301, 302, 303, 307, 308}, status) || mode == "manual":
		return false, nil
	case mode == "error":
		return false, errors.New(`it redirects, and the request has redirect: "error"`)
	case len(location) == 0:
		return false, nil
	}
	next, err := h.url.Parse(strings.ToValidUTF8(location[0], "\ufffd"))
	switch {
	case err != nil:
		return false, errors.New("it redirects to what is no URL")
	case next.Scheme() != "http" && next.Scheme() != "https":
		return false, fmt.Errorf("it redirects to a %s URL", next.Protocol())
	case cmp.Or(next.Username(), next.Password()) != "":
		return false, errors.New("it redirects to a URL with credentials")
	}
	var dropped []string
	if status <= http.StatusFound && h.method == http.MethodPost || status == http.StatusSeeOther && h.method != http.MethodHead && h.method != http.MethodGet {
		h.method, h.body = http.MethodGet, ""
		dropped = []string{"Content-Encoding", "Content-Language", "Content-Location", "Content-Type"}
	}
	if next.Scheme() != h.url.Scheme() || next.Host() != h.url.Host() {
		dropped = append(dropped, "Authorization", "Proxy-Authorization", "Cookie")
	}
	for _, name := range dropped {
		h.header.Del(name)
	}
	h.url = next
	return true, nil
}

func (x *exchange) read(response *http.Response) (err error) {
	x.status = response.StatusCode
	x.statusText = fromLatin1(strings.TrimSpace(strings.TrimPrefix(response.Status, strconv.Itoa(response.StatusCode))))
	for _, name := range slices.Sorted(maps.Keys(response.Header)) {
		for _, value := range response.Header[name] {
			x.headers = append(x.headers, name, fromLatin1(value))
		}
	}
	if x.body, err = readLimited(response.Body); err == nil {
		x.body, err = decompress(x.body, strings.Join(response.Header["Content-Encoding"], ","))
	}
	return err
}
