package deploy

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Cloudflare is the name of that target, and of the host to build for it.
const Cloudflare = "cloudflare"

// Target is a place to deploy to.
type Target struct {
	Options
	store    store
	wrangler *wrangler     // which takes the store's folder on to Cloudflare
	patience time.Duration // with another deploy
}

// remote matches "scheme://" and "user@host:", but not a Windows drive.
var remote = regexp.MustCompile(`^[^/\\]{2,}:`)

// IsBucket reports whether a target is behind the S3 API.
func IsBucket(name string) bool { return strings.HasPrefix(strings.ToLower(name), "s3://") }

// Open finds a target, and the credentials for it, without sending it anything. So
// a mistake shows before the site is built.
func Open(ctx context.Context, name string, o Options) (t *Target, err error) {
	if o.Now == nil {
		o.Now = time.Now
	}
	o.Out = cmp.Or(o.Out, filepath.Join(o.Site, "dist"))
	t = &Target{Options: o, patience: lockPatience}
	const targets = "A target is a folder, s3://bucket/prefix, or cloudflare."
	isBucket := IsBucket(name)
	switch {
	case len(o.Wrangler) > 0 && name != Cloudflare:
		err = fault("arguments for wrangler need the target cloudflare").WithHint("Remove what comes after --.")
	case o.Encoding != "" && !isBucket:
		err = fault("only a bucket takes an encoding").WithHint("Other targets choose one for each visitor.")
	case isBucket:
		t.store, err = openBucket(ctx, name[len("s3://"):], o)
	case name == Cloudflare:
		// Wrangler replaces all files at once. It is given a folder that is deployed to
		// like any other, and so still has the old hashed files.
		mirror := filepath.Join(o.Site, ".kastro", "deploy", Cloudflare)
		t.store = &folder{dir: mirror}
		t.wrangler, err = findWrangler(o, mirror)
	case name == "":
		err = fault("the target is empty").WithHint(targets)
	case remote.MatchString(name):
		// Not the whole name, which may hold a password.
		err = fault("Kastro cannot deploy to %s", strings.SplitAfter(name, ":")[0]).WithHint(targets)
	default:
		if err = checkNotHost(name); err == nil {
			t.store, err = openFolder(name, o)
		}
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// checkNotHost keeps `kastro deploy netlify` from making a folder and reporting success.
func checkNotHost(name string) error {
	near, ok := diag.Suggest(name, site.Hosts())
	if _, err := os.Stat(name); err == nil || !ok || strings.ContainsAny(name, `/\`) {
		return nil
	}
	if near == Cloudflare {
		return fault("there is no target %q", name).WithHint("Did you mean cloudflare? For a new folder, write ./%s.", name)
	}
	return fault("there is no target %q", name).
		WithHint("Run kastro build --host %s, and give the output to that host. For a new folder, write ./%s.", near, name)
}

// getenv returns the first of some variables that is set.
func (o Options) getenv(names ...string) string {
	for _, name := range names {
		for _, pair := range slices.Backward(o.Env) {
			key, value, _ := strings.Cut(pair, "=")
			if key == name || runtime.GOOS == "windows" && strings.EqualFold(key, name) {
				// A secret that was pasted often ends in a line break.
				if value = strings.TrimSpace(value); value != "" {
					return value
				}
				break
			}
		}
	}
	return ""
}
