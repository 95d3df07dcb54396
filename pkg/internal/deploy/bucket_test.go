package deploy

import (
	"cmp"
	"compress/gzip"
	"context"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

const (
	keyID  = "KEYOFTHETEST"
	secret = "secret-of-the-test"
	prefix = "my/site/"
)

// s3 is a store on loopback, with a bucket "www".
type s3 struct {
	*httptest.Server
	backend *s3mem.Backend
	fake    http.Handler

	mu       sync.Mutex
	sabotage func(w http.ResponseWriter, r *http.Request) (answered bool)
	requests []*http.Request
}

func newS3(t *testing.T) *s3 {
	s := &s3{backend: s3mem.New()}
	must(t, s.backend.CreateBucket("www"))
	s.fake = gofakes3.New(s.backend).Server()
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		sabotage := s.sabotage
		s.requests = append(s.requests, r.Clone(context.Background()))
		s.mu.Unlock()
		if sabotage == nil || !sabotage(w, r) {
			s.fake.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(s.Close)
	return s
}

// set changes how the store fails, and returns the requests since the last call.
func (s *s3) set(sabotage func(http.ResponseWriter, *http.Request) bool) (requests []*http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sabotage, requests, s.requests = sabotage, s.requests, nil
	return requests
}

func (s *s3) env() []string {
	return []string{"AWS_ACCESS_KEY_ID=" + keyID, "AWS_SECRET_ACCESS_KEY=" + secret + "\n", "AWS_ENDPOINT_URL=" + s.URL}
}

func (s *s3) fixture(t *testing.T, env ...string) *fixture {
	f := newFixture(t, "s3://www/"+prefix, append(s.env(), env...)...)
	f.store.(*bucket).pause = time.Microsecond
	f.list = func() (paths []string) {
		list, err := s.backend.ListBucket("www", nil, gofakes3.ListBucketPage{})
		must(t, err)
		for _, item := range list.Contents {
			if item.Key != prefix+recordName {
				paths = append(paths, strings.TrimPrefix(item.Key, prefix))
			}
		}
		return paths
	}
	f.read = func(path string) string {
		object, err := s.backend.GetObject("www", prefix+path, nil)
		if err != nil {
			return ""
		}
		data, err := io.ReadAll(object.Contents)
		must(t, err)
		return string(data)
	}
	f.write = func(path, text string) {
		_, err := s.backend.PutObject("www", prefix+path, map[string]string{"Last-Modified": f.now.Format(http.TimeFormat)}, strings.NewReader(text), int64(len(text)), nil)
		must(t, err)
	}
	return f
}

func TestBucketServesAWorkingSite(t *testing.T) {
	s := newS3(t)
	f := s.fixture(t)
	f.compress = "fast"
	text := strings.Repeat("text ", 99)
	f.deploy(files{"index.html": text, "_k/a.js": text, "feed.xml": text, "empty.txt": "", "_headers": "", ".kastro-host/nginx.conf": ""}, "*")
	f.holds("_k/a.js empty.txt feed.xml index.html")
	sent := func() map[string]string {
		headers := map[string]string{}
		for _, r := range s.set(nil) {
			if r.Method == http.MethodPut && !strings.HasSuffix(r.URL.Path, lockName) {
				headers[strings.TrimPrefix(r.URL.Path, "/www/"+prefix)] = r.Header.Get("Content-Type") + "|" + r.Header.Get("Content-Encoding") + "|" + r.Header.Get("Cache-Control")
			}
		}
		return headers
	}
	got := sent()
	for path, want := range map[string]string{
		"index.html": "text/html; charset=utf-8|gzip|no-cache",
		"_k/a.js":    "text/javascript; charset=utf-8|gzip|public, max-age=31536000, immutable",
		"feed.xml":   "application/xml||no-cache",
	} {
		if got[path] != want {
			t.Errorf("%s has %s, want %s", path, got[path], want)
		}
	}
	response, err := http.Get(s.URL + "/www/" + prefix + "index.html")
	must(t, err)
	body, err := io.ReadAll(response.Body)
	if must(t, errors.Join(err, response.Body.Close())); string(body) != text {
		t.Errorf("a visitor reads %.40q", body)
	}
	_, err = gzip.NewReader(strings.NewReader(f.read("index.html")))
	must(t, err)

	f.deploy(nil, "")
	if got := sent(); len(got) > 0 {
		t.Errorf("a deploy with no change wrote %v", got)
	}
	for encoding, header := range map[string]string{"br": "|br|", "none": "||"} {
		f.store.(*bucket).encoding = encoding
		f.deploy(nil, "update _k/a.js, update index.html")
		if got := sent()["index.html"]; !strings.Contains(got, header) {
			t.Errorf("with %s, a page has %s", encoding, got)
		}
	}
}

func manyPages(from, to int) files {
	site := files{}
	for i := from; i < to; i++ {
		site[fmt.Sprintf("%04d.html", i)] = fmt.Sprint(i)
	}
	return site
}

// Each request fails in all of these ways before it works.
func TestUnreliableBucketWithManyKeys(t *testing.T) {
	s := newS3(t)
	f := s.fixture(t)
	f.deploy(manyPages(0, 1050), "*")
	var mu sync.Mutex
	tries := map[string]int{}
	s.set(func(w http.ResponseWriter, r *http.Request) bool {
		query := r.URL.Query()
		key := r.Method + r.URL.Path + cmp.Or(query.Get("continuation-token"), query.Get("start-after"))
		mu.Lock()
		tries[key]++
		try := tries[key]
		mu.Unlock()
		switch try {
		case 1:
			http.Error(w, "", http.StatusInternalServerError)
			return true
		case 2: // dropped before it is read
		case 3: // done, and dropped in the answer
			whole := httptest.NewRecorder()
			if s.fake.ServeHTTP(whole, r); whole.Body.Len() > 0 {
				w.Header().Set("Last-Modified", whole.Header().Get("Last-Modified"))
				w.Header().Set("Content-Length", fmt.Sprint(whole.Body.Len()))
				_, _ = w.Write(whole.Body.Bytes()[:whole.Body.Len()/2])
				w.(http.Flusher).Flush()
			}
		default:
			return false
		}
		panic(http.ErrAbortHandler)
	})
	f.Target = s.fixture(t).Target // a new client, which has yet to ask for the region
	if r := f.deploy(manyPages(20, 1070), "*"); len(r.Changes) != 40 || r.Unchanged != 1030 || r.Warning != nil {
		t.Errorf("%d changes, %d unchanged, warning %v", len(r.Changes), r.Unchanged, r.Warning)
	}
	if paths := f.list(); len(paths) != 1050 || paths[0] != "0020.html" || f.read("1069.html") != "1069" {
		t.Errorf("the bucket has %d files from %s", len(paths), paths[0])
	}
	if n := tries["PUT/www/"+prefix+"1069.html"]; n != 4 {
		t.Errorf("a file took %d tries", n)
	}
}

func TestBucketFailures(t *testing.T) {
	for _, c := range []struct {
		status     int
		code, want string
		requests   int
	}{
		{403, "InvalidAccessKeyId", "refused the credentials from the environment (InvalidAccessKeyId)", 1},
		{403, "SignatureDoesNotMatch", "refused the credentials", 1},
		{403, "AccessDenied", "may not read s3://www/my/site/.kastro-deploy.lock", 1},
		{400, "AuthorizationHeaderMalformed", "not in the region", 2}, // the second asks where it is
		{400, "Strange", "*** and ***", 1},
		{503, "SlowDown", "cannot read s3://www/my/site/.kastro-deploy.lock", attempts},
	} {
		s := newS3(t)
		f := newFixture(t, "s3://www/"+prefix, append(s.env(), "AWS_REGION=auto")...)
		f.store.(*bucket).pause = time.Microsecond
		f.build(first())
		s.set(func(w http.ResponseWriter, _ *http.Request) bool {
			w.WriteHeader(c.status)
			_, _ = fmt.Fprintf(w, "<Error><Code>%s</Code><Message>%s\nand %s</Message></Error>", c.code, keyID, secret)
			return true
		})
		_, err := f.Deploy(t.Context())
		wantError(t, err, c.want)
		if n := len(s.set(nil)); n != c.requests || strings.Contains(fmt.Sprint(err), secret) || strings.Contains(fmt.Sprint(err), keyID) {
			t.Errorf("%s: %d requests, %v", c.code, n, err)
		}
	}
	f := newFixture(t, "s3://none", newS3(t).env()...)
	f.build(first())
	_, err := f.Deploy(t.Context())
	wantError(t, err, "has no bucket named none")
}

func TestStalledBucket(t *testing.T) {
	s := newS3(t)
	f := s.fixture(t)
	f.build(first())
	b := f.store.(*bucket)
	var err error
	b.transport, err = newTransport(nil, 10*time.Millisecond)
	must(t, errors.Join(err, b.connect("auto")))
	s.set(func(w http.ResponseWriter, r *http.Request) bool {
		w.Header().Set("Last-Modified", time.Now().UTC().Format(http.TimeFormat))
		w.Header().Set("Content-Length", "9")
		w.(http.Flusher).Flush()
		<-r.Context().Done()
		return true
	})
	_, err = f.Deploy(t.Context())
	wantError(t, err, "timeout")
}

// The visitor's "+" is a space to S3, and %2B is not.
func TestPlusInAName(t *testing.T) {
	f := newS3(t).fixture(t)
	f.deploy(files{"tags/c++/index.html": "one"}, "add tags/c++/index.html, add tags/c  /index.html")
	f.deploy(files{"tags/c++/index.html": "two"}, "update tags/c++/index.html, update tags/c  /index.html")
	if got := f.read("tags/c  /index.html"); got != "two" {
		t.Errorf("the second name has %q", got)
	}
	f.write("x y.txt", "theirs")
	r := f.deploy(files{"a+b.txt": "plus", "a b.txt": "space", "x+y.txt": "ours"}, "*")
	f.holds("a b.txt a+b.txt x y.txt x+y.txt")
	if f.read("a b.txt") != "space" || f.read("x y.txt") != "theirs" || strings.Count(fmt.Sprint(r.Warning), "for a space") != 2 {
		t.Errorf("a second name took another file's place; %v", r.Warning)
	}
}

func TestBucketInAnotherRegion(t *testing.T) {
	const there = "eu-west-3"
	for name, refuse := range map[string]func(http.ResponseWriter, *http.Request){
		"in the body": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "<Error><Code>AuthorizationHeaderMalformed</Code><Region>"+there+"</Region></Error>", http.StatusBadRequest)
		},
		"in a header": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("X-Amz-Bucket-Region", there)
			http.Error(w, "<Error><Code>PermanentRedirect</Code></Error>", http.StatusMovedPermanently)
		},
		"for HEAD alone": func(w http.ResponseWriter, r *http.Request) {
			if r.Method == http.MethodHead {
				w.Header().Set("X-Amz-Bucket-Region", there)
			}
			http.Error(w, "<Error><Code>IllegalLocationConstraintException</Code></Error>", http.StatusBadRequest)
		},
	} {
		for _, region := range []string{"", "us-west-1"} {
			t.Run(name+" from "+region, func(t *testing.T) {
				s := newS3(t)
				s.set(func(w http.ResponseWriter, r *http.Request) bool {
					if r.URL.Query().Has("location") {
						http.Error(w, "<Error><Code>AccessDenied</Code></Error>", http.StatusForbidden)
					} else if !strings.Contains(r.Header.Get("Authorization"), "/"+there+"/s3/") {
						refuse(w, r)
					} else {
						return false
					}
					return true
				})
				f := s.fixture(t, "AWS_REGION="+region)
				f.deploy(files{"index.html": "a"}, "add index.html")
				f.holds("index.html")
			})
		}
	}
}

func TestCABundle(t *testing.T) {
	s := newS3(t)
	secure := httptest.NewUnstartedServer(s.Config.Handler)
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer secure.Close()
	home := writeHome(t, files{"ca.pem": string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw}))})
	bundle, endpoint := filepath.Join(home, "ca.pem"), "AWS_ENDPOINT_URL_S3="+secure.URL
	s.fixture(t, endpoint, "AWS_CA_BUNDLE="+bundle).deploy(files{"a.html": "a"}, "add a.html")
	s.fixture(t, endpoint, "HOME="+writeHome(t, files{".aws/config": "[default]\nca_bundle = " + bundle})).deploy(files{"a.html": "b"}, "update a.html")

	f := s.fixture(t, endpoint)
	f.build(first())
	_, err := f.Deploy(t.Context())
	wantError(t, err, "certificate signed by unknown authority")
}
