package deploy

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
)

// startSeaweed runs SeaweedFS on loopback, and returns the address of its S3 API.
func startSeaweed(t *testing.T) (string, *minio.Client) {
	program, err := exec.LookPath("weed")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("SeaweedFS is not installed; see .ci/run")
	}
	must(t, err)
	dir := writeHome(t, files{"s3.json": fmt.Sprintf(`{"identities": [
		{"name": "test", "credentials": [{"accessKey": %q, "secretKey": %q}], "actions": ["Admin", "Read", "Write", "List"]},
		{"name": "reader", "credentials": [{"accessKey": "READER", "secretKey": "reader"}], "actions": ["Read", "List"]}]}`, keyID, secret)})
	args := []string{
		"server", "-dir=" + dir, "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none",
		"-master.volumeSizeLimitMB=16", "-volume.max=64", "-volume.minFreeSpace=1MiB", "-s3", "-s3.config=s3.json", "-s3.port.iceberg=0",
		"-filer.localSocket=filer.sock", "-s3.localSocket=s3.sock",
	}
	var address string
	var listeners []net.Listener
	for flag := range strings.FieldsSeq("master.port master.port.grpc volume.port volume.port.grpc filer.port filer.port.grpc s3.port.grpc s3.port") {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		must(t, err)
		address, listeners = listener.Addr().String(), append(listeners, listener)
		args = append(args, fmt.Sprint("-", flag, "=", listener.Addr().(*net.TCPAddr).Port))
	}
	for _, listener := range listeners {
		must(t, listener.Close())
	}
	var log bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, []string{"HOME=" + dir, "TMPDIR=" + dir, noMetadata}, &log
	must(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		if _ = cmd.Wait(); t.Failed() {
			t.Logf("SeaweedFS printed:\n%s", log.Bytes()[max(log.Len()-3000, 0):])
		}
	})
	client, err := minio.New(address, &minio.Options{Creds: credentials.NewStaticV4(keyID, secret, ""), Region: defaultRegion, MaxRetries: 1})
	must(t, err)
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(100 * time.Millisecond) {
		if err := client.MakeBucket(t.Context(), "www", minio.MakeBucketOptions{}); err == nil || time.Now().After(deadline) {
			must(t, err)
			return "http://" + address, client
		}
	}
}

// TestSeaweedFS deploys to a real store, which checks signatures.
func TestSeaweedFS(t *testing.T) {
	endpoint, client := startSeaweed(t)
	count := 0
	open := func(t *testing.T, env ...string) *fixture {
		count++
		prefix := fmt.Sprintf("site %d/", count)
		f := newFixture(t, "s3://www/"+prefix, append(env, "AWS_ENDPOINT_URL_S3="+endpoint)...)
		f.list = func() (paths []string) {
			for info := range client.ListObjectsIter(t.Context(), "www", minio.ListObjectsOptions{Prefix: prefix, Recursive: true}) {
				if must(t, info.Err); info.Key != prefix+recordName {
					paths = append(paths, strings.TrimPrefix(info.Key, prefix))
				}
			}
			return paths
		}
		f.read = func(path string) string {
			object, err := client.GetObject(t.Context(), "www", prefix+path, minio.GetObjectOptions{})
			must(t, err)
			data, _ := io.ReadAll(object)
			return string(data)
		}
		f.write = func(path, text string) {
			_, err := client.PutObject(t.Context(), "www", prefix+path, strings.NewReader(text), int64(len(text)), minio.PutObjectOptions{})
			must(t, err)
		}
		return f
	}
	keys := []string{"AWS_ACCESS_KEY_ID=" + keyID, "AWS_SECRET_ACCESS_KEY=" + secret}
	for name, test := range map[string]func(*fixture){
		"changes": testSendsOnlyChanges, "own files": testRemovesOnlyItsOwn, "second deploy": testSecondDeployWaits, "race": testRace,
		"names that a signature must encode": func(f *fixture) {
			site := files{"empty.txt": ""}
			for name := range strings.SplitSeq("c++|a b|ç日本|a=b&c;d,e|100%|%2B|it's (1)!|@$~[x]{y}^`#", "|") {
				site[name+"/index.html"] = strings.Repeat(name, 99)
			}
			f.compress, f.store.(*bucket).encoding = "fast", "none"
			f.deploy(site, "*")
			for path, text := range site {
				if f.read(path) != text {
					f.Errorf("%s has %.20q", path, f.read(path))
				}
			}
			f.store.(*bucket).encoding = "gzip"
			f.deploy(nil, "*")
			f.deploy(nil, "")
			f.deploy(files{"index.html": "a"}, "*")
			f.holds("index.html")
		},
		"renewal": func(f *fixture) {
			held, err := f.store.tryLock(f.Context())
			must(f, err)
			must(f, held.renew(f.Context()))
			held.release()
			f.holds("")
		},
	} {
		t.Run(name, func(t *testing.T) { test(open(t, keys...)) })
	}

	for env, want := range map[string]string{
		"AWS_SECRET_ACCESS_KEY=wrong":                           "refused the credentials from the environment (SignatureDoesNotMatch)",
		"AWS_ACCESS_KEY_ID=WRONG":                               "refused the credentials from the environment (InvalidAccessKeyId)",
		"AWS_ACCESS_KEY_ID=READER AWS_SECRET_ACCESS_KEY=reader": "may not write",
	} {
		f := open(t, append(keys, strings.Fields(env)...)...)
		f.build(first())
		_, err := f.Deploy(t.Context())
		wantError(t, err, want)
		f.holds("")
	}

	// SeaweedFS takes no session token but its own.
	sts := newTokenService(t)
	sts.keyID, sts.secret, sts.token = keyID, secret, ""
	for name, env := range sts.ways(t) {
		t.Run(name, func(t *testing.T) {
			f := open(t, env...)
			f.deploy(files{"index.html": "a"}, "add index.html")
			f.holds("index.html")
		})
	}
}
