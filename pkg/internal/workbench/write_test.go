package workbench

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/dev"
)

// With --listen, a request can come from another machine or under another name, and say
// that its origin is the server's. These are handed to the handler; nothing is dialled.
func TestOnlyThisMachineWrites(t *testing.T) {
	wb := New(t.Context(), func(context.Context) *dev.View { return nil })
	for _, c := range []struct {
		peer, host string
		want       int
	}{
		{"127.0.0.1:5000", "localhost:4321", http.StatusServiceUnavailable}, // it got as far as the site
		{"[::1]:5000", "[::1]:4321", http.StatusServiceUnavailable},
		{"192.0.2.7:5000", "localhost:4321", http.StatusForbidden},
		{"127.0.0.1:5000", "rebound.example:4321", http.StatusForbidden},
		{"127.0.0.1:5000", "localhost.example", http.StatusForbidden},
	} {
		r := httptest.NewRequest(http.MethodPost, Path+"api/value", strings.NewReader("{}"))
		r.RemoteAddr, r.Host = c.peer, c.host
		r.Header.Set("Origin", "http://"+c.host)
		w := httptest.NewRecorder()
		wb.ServeHTTP(w, r)
		if w.Code != c.want {
			t.Errorf("from %s to %s: %d %s, want %d", c.peer, c.host, w.Code, w.Body, c.want)
		}
	}
}
