package deploy

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
	"github.com/minio/minio-go/v7"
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

func (s *s3) fixture(t *testing.T) *fixture {
	f := newFixture(t, "s3://www/"+prefix, s.env()...)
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
			if r.Method == http.MethodPut {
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
		{403, "AccessDenied", "may not read s3://www/my/site/.kastro-deploy.json", 1},
		{400, "AuthorizationHeaderMalformed", "not in the region", 1},
		{400, "Strange", "*** and ***", 1},
		{503, "SlowDown", "cannot read s3://www/my/site/.kastro-deploy.json", attempts},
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
	transport, err := newTransport(false, 10*time.Millisecond)
	must(t, err)
	b.client.Client, err = minio.New(s.Listener.Addr().String(), &minio.Options{Creds: b.account.credentials, Region: "auto", Transport: transport, MaxRetries: 1})
	must(t, err)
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

func TestAccounts(t *testing.T) {
	home := t.TempDir()
	must(t, os.Mkdir(filepath.Join(home, ".aws"), 0o777))
	for name, text := range (files{
		".aws/config":      "[default]\nregion = eu-west-1\ns3 =\n  max_concurrent_requests = 2\n[profile r2]\nregion=auto\nendpoint_url = https://r2.example\n[profile role]\nrole_arn = a\n[profile machine]\ncredential_source = Ec2InstanceMetadata\n[profile program]\ncredential_process = no-such-program-here now\n",
		".aws/credentials": "\ufeff[default]\r\naws_access_key_id = A\r\naws_secret_access_key = a\r\n[r2]\r\nAWS_ACCESS_KEY_ID = R\r\naws_secret_access_key = r#r\r\n",
		"broken":           "[default]\nhunter2\n",
	}) {
		must(t, os.WriteFile(filepath.Join(home, name), []byte(text), 0o600))
	}
	for env, want := range map[string]string{
		"":               "A a eu-west-1 .",
		"AWS_PROFILE=r2": "R r#r auto https://r2.example.",
		"AWS_PROFILE=r2 AWS_ACCESS_KEY_ID=E AWS_SECRET_ACCESS_KEY=e AWS_DEFAULT_REGION=x AWS_ENDPOINT_URL=y AWS_ENDPOINT_URL_S3=z": "E e x z.",
		"AWS_ACCESS_KEY_ID=E": "the environment has only half of a key",
		"AWS_PROFILE=none":    "there is no AWS profile named none",
		"AWS_PROFILE=role":    "assumes a role",
		"AWS_PROFILE=machine": "found no credentials",
		"AWS_PROFILE=program": "the AWS profile program gave no credentials",
		"AWS_SHARED_CREDENTIALS_FILE=" + filepath.Join(home, "broken"): "broken is not a valid AWS settings file",
	} {
		a, err := findAccount(Options{Env: append(strings.Fields(env), "HOME="+home)})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%s %s %s %s.", a.secrets[2], a.secrets[1], a.region, a.endpoint)
		}
		if !strings.HasSuffix(got, want) && (err == nil || !strings.Contains(got, want)) || strings.Contains(got, "hunter2") {
			t.Errorf("%s: got %s, want %s", env, got, want)
		}
	}
	for _, endpoint := range []string{"s3.example", "https://me:hunter2@s3.example", "https://s3.example/bucket", "https://"} {
		_, err := Open("s3://www", Options{Env: []string{"HOME=" + home, "AWS_ENDPOINT_URL=" + endpoint}})
		if err == nil || err.Error() != "the S3 endpoint is not the address of a server" {
			t.Errorf("%s: %v", endpoint, err)
		}
	}
}
