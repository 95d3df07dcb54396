package browsertest

import (
	"fmt"
	"strings"
	"testing"
)

// complaints takes what would fail a test.
type complaints struct {
	testing.TB
	text string
}

func (c *complaints) Errorf(format string, args ...any) { c.text += fmt.Sprintf(format, args...) }

func TestAuditFindsViolations(t *testing.T) {
	c := &complaints{TB: t}
	page := Open(c, "about:blank")
	page.Eval(`document.body.innerHTML = '<button></button><p style="color-scheme: dark; color: light-dark(#000, #eee); background: #fff">pale'`)
	if page.Audit(); !strings.Contains(c.text, "button-name") || !strings.Contains(c.text, "color-contrast") {
		t.Errorf("axe finds only:\n%s", c.text)
	}
}
