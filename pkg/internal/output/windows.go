package output

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// device matches the names that Windows keeps for itself, whatever their extension.
var device = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\.|$)`)

// checkForWindows says why Windows cannot hold a path, in the manner of checkPath. Left
// to itself it would drop a last dot, or write to a device or to another file's stream.
// These are good URLs, so other systems allow them.
func checkForWindows(path string) error {
	if i := strings.IndexAny(path, `<>:"|?*`); i >= 0 {
		return fmt.Errorf("has a %c, which Windows does not allow", path[i])
	}
	for name := range strings.SplitSeq(path, "/") {
		if strings.TrimRight(name, ". ") != name {
			return errors.New("has a name that ends in a dot or a space, which Windows does not allow")
		}
		if device.MatchString(name) {
			return fmt.Errorf("has the name %s, which Windows keeps for a device", name)
		}
	}
	return nil
}

// Patiently makes a change to a file. Windows refuses to replace or remove one while
// it is open, as it often is for a moment in a server, an indexer or a virus scanner.
// So there it tries again, for two seconds.
func Patiently(change func() error) error {
	if runtime.GOOS != "windows" {
		return change()
	}
	return retryWhileOpen(change)
}

func retryWhileOpen(change func() error) error {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32)
	for pause := time.Millisecond; ; pause *= 2 {
		err := change()
		if pause > 2*time.Second || !errors.Is(err, accessDenied) && !errors.Is(err, sharingViolation) {
			return err
		}
		time.Sleep(pause)
	}
}
