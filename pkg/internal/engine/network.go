package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	maxResponseSize = 64 << 20 // after decompression
	maxRedirects    = 20       // as in browsers
	maxInFlight     = 32
)

// query is all that tells one request from another.
type query struct {
	method, url string
	headers     string // sorted lines of "name:value"
	body        string
	redirect    string // "follow", "manual" or "error"
}

// exchange is a request and, once done is closed, its response or its failure.
type exchange struct {
	query query
	done  chan struct{}

	err        error
	url        string
	redirected bool
	status     int
	statusText string
	headers    []string // name, value, name, value...
	body       []byte
}

// network makes each distinct request once for all the VMs of a pool. Failures
// are kept too, so that every page sees the same world.
type network struct {
	limit     time.Duration
	transport *http.Transport
	inFlight  chan struct{}
	life      context.Context // a request outlives the task that made it
	end       context.CancelFunc

	mu        sync.Mutex
	exchanges map[query]*exchange
}

func newNetwork(limit time.Duration) *network {
	life, end := context.WithCancel(context.Background())
	return &network{
		limit:     limit,
		transport: &http.Transport{Proxy: http.ProxyFromEnvironment, MaxIdleConnsPerHost: maxInFlight, IdleConnTimeout: time.Minute},
		inFlight:  make(chan struct{}, maxInFlight),
		life:      life,
		end:       end,
		exchanges: map[query]*exchange{},
	}
}

func (n *network) close() {
	n.end()
	n.transport.CloseIdleConnections()
}

// fetch starts a request, whose outcome the event loop hands to a callback.
func (vm *VM) fetch(args arguments) (any, error) {
	q := query{method: args.text(0), url: args.text(1), headers: args.text(2), body: string(args.bytes(3)), redirect: args.text(4)}
	l := &vm.task.loop
	id, err := l.nextID()
	if err != nil {
		return nil, err
	}
	note(&vm.task.urls, q.url)
	l.requests = append(l.requests, request{id: id, callback: vm.js.Dup(args.value(5)), exchange: vm.pool.network.start(q)})
	return id, nil
}

func (n *network) start(q query) *exchange {
	n.mu.Lock()
	defer n.mu.Unlock()
	x := n.exchanges[q]
	if x == nil {
		x = &exchange{query: q, done: make(chan struct{})}
		n.exchanges[q] = x
		go func() {
			defer close(x.done)
			n.inFlight <- struct{}{}
			defer func() { <-n.inFlight }()
			ctx, cancel := context.WithTimeout(n.life, n.limit)
			defer cancel()
			if x.err = n.send(ctx, x); x.err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
				x.err = fmt.Errorf("no complete answer came within %v", n.limit)
			}
		}()
	}
	return x
}

func (n *network) send(ctx context.Context, x *exchange) error {
	req, err := http.NewRequestWithContext(ctx, x.query.method, x.query.url, strings.NewReader(x.query.body))
	if err != nil {
		return withoutURL(err)
	}
	req.Header.Set("Accept", "*/*")
	req.Header.Set("User-Agent", "Kastro")
	for line := range strings.Lines(x.query.headers) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		req.Header.Set(name, toLatin1(value))
	}
	req.Header.Del("Accept-Encoding") // Go decompresses only what it asked for itself

	x.url = x.query.url
	client := http.Client{Transport: n.transport, CheckRedirect: x.checkRedirect}
	res, err := client.Do(req)
	if err != nil {
		return withoutURL(err)
	}
	defer func() { _ = res.Body.Close() }() // it has been read, or has failed already

	var body bytes.Buffer
	if _, err := body.ReadFrom(io.LimitReader(res.Body, maxResponseSize+1)); err != nil {
		return err
	}
	if body.Len() > maxResponseSize {
		return fmt.Errorf("the response is larger than %s", formatSize(maxResponseSize))
	}
	x.body, x.status = bytes.Clone(body.Bytes()), res.StatusCode
	x.statusText = strings.TrimSpace(strings.TrimPrefix(res.Status, strconv.Itoa(res.StatusCode)))
	for _, name := range slices.Sorted(maps.Keys(res.Header)) {
		for _, value := range res.Header[name] {
			x.headers = append(x.headers, name, fromLatin1(value))
		}
	}
	return nil
}

func (x *exchange) checkRedirect(next *http.Request, via []*http.Request) error {
	switch {
	case x.query.redirect == "manual":
		return http.ErrUseLastResponse
	case x.query.redirect == "error":
		return errors.New(`it redirects, and the request has redirect: "error"`)
	case len(via) > maxRedirects:
		return fmt.Errorf("it redirects more than %d times", maxRedirects)
	}
	// Go would pass the whole previous URL on, with any token in its query.
	if via[0].Referer() == "" {
		next.Header.Del("Referer")
	}
	x.url, _, _ = strings.Cut(next.URL.String(), "#")
	x.redirected = true
	return nil
}

// withoutURL drops the URL that net/http puts in its errors, secrets and all.
func withoutURL(err error) error {
	if e, ok := errors.AsType[*url.Error](err); ok {
		return e.Err
	}
	return err
}

// outcome returns the Answer of web/host.d.ts, or the reason why there is none.
func (x *exchange) outcome() any {
	if x.err != nil {
		return x.err.Error()
	}
	return map[string]any{
		"url": x.url, "redirected": x.redirected, "status": x.status, "statusText": x.statusText,
		"headers": x.headers, "body": x.body,
	}
}
