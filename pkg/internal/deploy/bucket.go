package deploy

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// bucket is a store behind the S3 API.
type bucket struct {
	client       minio.Core
	name, prefix string // the prefix is "" or ends in a slash
	encoding     string
	account      *account
	server       *url.URL
	transport    http.RoundTripper
	region       string // "" has the client ask the bucket
	located      bool   // the bucket has answered in that region
	lock         *bucketLock
	pause        time.Duration // before the first retry
}

func openBucket(ctx context.Context, address string, o Options) (*bucket, error) {
	name, prefix, _ := strings.Cut(address, "/")
	b := &bucket{name: name, prefix: strings.Trim(prefix, "/"), encoding: cmp.Or(o.Encoding, "gzip"), pause: firstPause}
	switch {
	case strings.Contains(address, "@") && strings.Contains(name, ":"):
		return nil, fault("the target cannot hold credentials").WithHint("Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.")
	case s3utils.CheckValidBucketName(name) != nil:
		return nil, fault("%q is not the name of a bucket", name).WithHint("Write s3://bucket or s3://bucket/prefix. The server's address goes in AWS_ENDPOINT_URL.")
	case b.prefix == "." || b.prefix != "" && !fs.ValidPath(b.prefix):
		return nil, fault("the prefix %q has an empty part or one of dots", prefix).WithHint("Write s3://bucket/prefix.")
	case !slices.Contains([]string{"gzip", "br", "none"}, b.encoding):
		return nil, fault("the encoding cannot be %q", b.encoding).WithHint("Use gzip, br or none.")
	case b.prefix != "":
		b.prefix += "/"
	}
	var err error
	if b.account, err = findAccount(ctx, o); err != nil {
		return nil, err
	}
	// No message repeats the endpoint, which may hold a password.
	const hint = "Set AWS_ENDPOINT_URL to a scheme and a host alone, such as https://s3.example.com. The bucket goes in the target."
	endpoint, err := url.Parse(cmp.Or(b.account.endpoint, "https://s3.amazonaws.com"))
	if err != nil || endpoint.Scheme != "https" && endpoint.Scheme != "http" || endpoint.User != nil || strings.Trim(endpoint.Path, "/") != "" {
		return nil, fault("the S3 endpoint is not the address of a server").WithHint(hint)
	}
	b.server, b.lock = endpoint, newBucketLock(b)
	if b.transport, err = newTransport(b.account.roots, stallLimit); err == nil {
		err = b.connect(b.account.region)
	}
	if err != nil {
		return nil, fault("the S3 endpoint is not the address of a server").WithHint(hint)
	}
	return b, nil
}

func (b *bucket) connect(region string) error {
	client, err := minio.New(b.server.Host, &minio.Options{
		Creds: credentials.New(b.account), Region: region, Secure: b.server.Scheme == "https", Transport: b.transport,
		MaxRetries: 1, // see retry
	})
	if err == nil {
		b.client.Client, b.region = client, region
	}
	return err
}

// relocate turns to the region that a refusal points to, as AWS's own tools do, and reports
// whether it did. So the region may be unset or wrong, and s3:GetBucketLocation is not needed.
func (b *bucket) relocate(ctx context.Context, err error) bool {
	answer := minio.ToErrorResponse(err)
	isElsewhere := answer.StatusCode == http.StatusMovedPermanently || answer.StatusCode == http.StatusTemporaryRedirect ||
		slices.Contains([]string{minio.AuthorizationHeaderMalformed, minio.InvalidRegion, "IllegalLocationConstraintException"}, answer.Code)
	if !isElsewhere && (b.region != "" || answer.StatusCode != http.StatusForbidden) {
		return false
	}
	if isElsewhere && answer.Region == "" && b.connect(cmp.Or(b.region, defaultRegion)) == nil {
		_, err := b.client.BucketExists(ctx, b.name) // whose answer has the region, even if it is a refusal
		answer = minio.ToErrorResponse(err)
	}
	return regionName().MatchString(answer.Region) && answer.Region != b.region && b.connect(answer.Region) == nil
}

var regionName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w-]{1,64}$`) })

// layout gives one object for a file, since a bucket cannot choose a form for each visitor.
// Only what browsers alone load is stored compressed: feeds, robots.txt and data are also
// read by programs that do not decode.
func (b *bucket) layout(f output.File) []*object {
	if host.IsConfig(f.Path) {
		return nil
	}
	o := &object{path: f.Path, source: f.Path, kind: f.Kind, Content: f.Content}
	o.headers = headers{contentType: asset.ContentType(f.Path), cacheControl: host.CacheControl(f.Path)}
	switch {
	case f.Kind != output.Asset && !slices.Contains([]string{".html", ".css", ".js", ".mjs", ".svg"}, strings.ToLower(path.Ext(f.Path))):
	case b.encoding == "br" && f.Brotli.Size > 0:
		o.source, o.Content, o.headers.encoding = f.Path+".br", f.Brotli, "br"
	case b.encoding != "none" && f.Gzip.Size > 0:
		o.source, o.Content, o.headers.encoding = f.Path+".gz", f.Gzip, "gzip"
	}
	if !strings.Contains(o.path, "+") {
		return []*object{o}
	}
	// S3 takes a "+" in an address for a space, and only %2B for itself. Links have either.
	alias := *o
	alias.path, alias.aliasOf = strings.ReplaceAll(o.path, "+", " "), o.path
	return []*object{o, &alias}
}

func (*bucket) obstacles([]string, []*object) map[string]bool { return nil }

func (b *bucket) tags(ctx context.Context, paths map[string]bool) (map[string]string, error) {
	tags, last := map[string]string{}, ""
	return tags, b.retry(ctx, "list", "", func() (progressed bool, err error) {
		for info := range b.client.ListObjectsIter(ctx, b.name, minio.ListObjectsOptions{Prefix: b.prefix, Recursive: true, StartAfter: last}) {
			if info.Err != nil {
				return progressed, info.Err
			}
			if name := strings.TrimPrefix(info.Key, b.prefix); paths[name] {
				tags[name] = strings.Trim(info.ETag, `"`)
			}
			if info.Key > last {
				last, progressed = info.Key, true
			}
		}
		return progressed, ctx.Err() // which ends a listing without a word
	})
}

func (b *bucket) get(ctx context.Context, name string) ([]byte, error) {
	v, err := b.read(ctx, name)
	return v.data, err
}

// A version is what an object holds at one time.
type version struct {
	data []byte // nil if it is missing
	tag  string
	age  time.Duration // by the store's clock, or zero
}

// read is the first request of every deploy, and nothing runs beside that, so it also finds the region.
func (b *bucket) read(ctx context.Context, name string) (v version, err error) {
	err = b.retry(ctx, "read", name, func() (bool, error) {
		body, info, header, err := b.client.GetObject(ctx, b.name, b.prefix+name, minio.GetObjectOptions{})
		if !b.located && b.relocate(ctx, err) {
			body, info, header, err = b.client.GetObject(ctx, b.name, b.prefix+name, minio.GetObjectOptions{})
		}
		v = version{}
		if minio.ToErrorResponse(err).Code == minio.NoSuchKey {
			return false, nil
		} else if err != nil {
			return false, err
		}
		if now, err := http.ParseTime(header.Get("Date")); err == nil {
			v.age = max(now.Sub(info.LastModified)-time.Second, 0) // both are whole seconds
		}
		v.tag = info.ETag
		v.data, err = io.ReadAll(body)
		return false, errors.Join(err, body.Close())
	})
	if err == nil && !b.located {
		b.located = true
	}
	return v, err
}

func (b *bucket) put(ctx context.Context, o *object, body io.ReaderAt) (tag string, err error) {
	options := minio.PutObjectOptions{
		ContentType: o.headers.contentType, ContentEncoding: o.headers.encoding, CacheControl: o.headers.cacheControl,
		// Signing in chunks adds aws-chunked to Content-Encoding, which some stores then
		// serve. The MD5 is signed, and guards the bytes.
		DisableContentSha256: true,
	}
	err = b.retry(ctx, "write", o.path, func() (bool, error) {
		info, err := b.client.PutObject(ctx, b.name, b.prefix+o.path, io.NewSectionReader(body, 0, o.Size), o.Size,
			base64.StdEncoding.EncodeToString(o.md5), "", options)
		tag = info.ETag
		return false, err
	})
	return tag, err
}

func (b *bucket) remove(ctx context.Context, name string) error {
	return b.retry(ctx, "remove", name, func() (bool, error) {
		err := b.client.RemoveObject(ctx, b.name, b.prefix+name, minio.RemoveObjectOptions{})
		if minio.ToErrorResponse(err).Code == minio.NoSuchKey { // an earlier try came through
			return false, nil
		}
		return false, err
	})
}

// explain puts a failure on one line, with no secret in it.
func (b *bucket) explain(verb, name string, err error) error {
	answer, where := minio.ToErrorResponse(err), "s3://"+b.name+"/"+b.prefix+name
	server := b.client.EndpointURL().Host
	if own, ok := errors.AsType[*diag.Diagnostic](err); ok { // the credentials could not be renewed
		return own
	}
	switch {
	case asUntrusted(err) != nil:
		return fault("cannot reach %s: %v", server, asUntrusted(err)).WithHint(untrustedHint)
	case answer.Code == minio.NoSuchBucket:
		return fault("%s has no bucket named %s", server, b.name).WithHint("Check the name and AWS_ENDPOINT_URL, or create the bucket.")
	case slices.Contains([]string{"InvalidAccessKeyId", "SignatureDoesNotMatch", "InvalidToken", "ExpiredToken"}, answer.Code) || answer.StatusCode == http.StatusUnauthorized:
		return fault("%s refused the credentials from %s (%s)", server, b.account.source, b.account.redact(answer.Code)).
			WithHint("Check the key and its secret, and that they have not expired.")
	case answer.Code == minio.AccessDenied:
		return fault("the credentials from %s may not %s %s", b.account.source, verb, where).
			WithHint("They need s3:ListBucket, s3:GetObject, s3:PutObject and s3:DeleteObject.")
	case answer.Code == minio.AuthorizationHeaderMalformed || answer.StatusCode == http.StatusMovedPermanently:
		return fault("the bucket %s is not in the region that was asked for", b.name).
			WithHint("Set AWS_REGION to %s.", cmp.Or(b.account.redact(answer.Region), "the bucket's"))
	}
	if request, ok := errors.AsType[*url.Error](err); ok {
		err = request.Err
	}
	return fault("cannot %s %s at %s: %.200s", verb, where, server, b.account.redact(err.Error())).
		WithHint("Run the deploy again: it goes on from where it stopped.")
}
