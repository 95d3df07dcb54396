package sites

import (
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

func TestBlogPostHasALiveComponent(t *testing.T) {
	browsertest.Require(t)
	url, _ := sitetest.Serve(t, sitetest.Copy(t, "blog"))
	page := browsertest.Open(t, url+"posts/live-components/")
	built := page.Text("#Answer")
	page.Eval(`document.querySelector("[type=range]").focus()`)
	page.Press("End")
	if moved := page.Text("#Answer"); built != "1100 words take 5 min" || moved != "5500 words take 25 min" {
		t.Errorf("the answer is %q, and then %q", built, moved)
	}
}
