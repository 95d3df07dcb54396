package kastro_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// TestDeployThroughWrangler runs the real wrangler, which --dry-run keeps off the network.
func TestDeployThroughWrangler(t *testing.T) {
	t.Parallel()
	bin, _ := filepath.Abs("../../node_modules/.bin")
	if _, err := exec.LookPath(filepath.Join(bin, "wrangler")); err != nil && os.Getenv("CI") == "" {
		t.Skip("wrangler is not installed; run npm ci")
	}
	dir := sitetest.Write(t, []txtar.File{{Name: "src/pages/index.jsx", Data: []byte(`import "../a.css"; export default () => <p>Hi</p>`)}})
	var printed strings.Builder
	options := kastro.DeployOptions{Target: "cloudflare", BuildOptions: kastro.BuildOptions{Dir: dir, Console: &printed, Env: []string{
		"PATH=" + bin + string(filepath.ListSeparator) + os.Getenv("PATH"), "HOME=" + t.TempDir(),
		"WRANGLER_SEND_METRICS=false", "WRANGLER_SEND_ERROR_REPORTS=false", "WRANGLER_HIDE_BANNER=true",
	}}}
	deploy := func(colour string, args ...string) (*kastro.DeployResult, error) {
		if err := os.WriteFile(filepath.Join(dir, "src/a.css"), []byte("p{color:"+colour+"}"), 0o644); err != nil {
			t.Fatal(err)
		}
		options.WranglerArgs = append(args, "--dry-run")
		return kastro.Deploy(t.Context(), options)
	}
	if d, err := deploy("red", "--no-such-flag"); !errors.Is(err, kastro.ErrFailed) || !strings.HasPrefix(d.Diagnostics[0].Message, "wrangler failed") {
		t.Fatalf("with a wrong flag: %v, %+v", err, d)
	}
	d, err := deploy("blue")
	if err != nil || d.Kept != 1 || !strings.Contains(printed.String(), "env.ASSETS") {
		t.Fatalf("%v, %+v\n%s", err, d, printed.String())
	}
	if sheets, _ := filepath.Glob(filepath.Join(dir, ".kastro/deploy/cloudflare/_k/*.css")); len(sheets) != 2 {
		t.Errorf("wrangler was given %v, want the old stylesheet and the new", sheets)
	}
}
