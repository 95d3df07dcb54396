package engine

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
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
// are kept too, until some page tries again.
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
		transport: &http.Transport{Proxy: http.ProxyFromEnvironment, DisableCompression: true, MaxIdleConnsPerHost: maxInFlight, IdleConnTimeout: time.Minute},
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
	vm.noteCulprit()
	note(&vm.task.urls, q.url)
	var refused *exchange
	if last := l.asked[q]; last != nil && last.isWorthRepeating() && !slices.ContainsFunc(l.requests, func(r request) bool { return r.exchange == last }) {
		refused = last
	}
	if l.asked == nil {
		l.asked = map[query]*exchange{}
	}
	l.asked[q] = vm.pool.network.start(q, refused)
	l.requests = append(l.requests, request{id: id, callback: vm.js.Dup(args.value(5)), exchange: l.asked[q]})
	return id, nil
}

var noCache = regexp.MustCompile(`(?m)^cache-control:.*\b(no-cache|no-store|max-age=0)`)

// isWorthRepeating reports whether code that has had this outcome, or has given up waiting for
// it, means to try again when it makes the same request.
func (x *exchange) isWorthRepeating() bool {
	select {
	case <-x.done:
	default:
		return true
	}
	isFinal := x.status == http.StatusNotFound || x.status == http.StatusGone || x.status < 400 && x.status != http.StatusAccepted
	return x.err != nil || !isFinal || noCache.MatchString(x.query.headers)
}

// start returns the latest exchange for a query, or a new one if there is none but the refused.
func (n *network) start(q query, refused *exchange) *exchange {
	n.mu.Lock()
	defer n.mu.Unlock()
	x := n.exchanges[q]
	if x == nil || x == refused {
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
