package deploy

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/credentials/stscreds"
	"golang.org/x/term"
)

// findIdentityToken returns the source of a token that STS takes for a role, or nil.
func findIdentityToken(o Options) stscreds.IdentityTokenRetriever {
	if file := o.getenv("AWS_WEB_IDENTITY_TOKEN_FILE"); file != "" {
		return tokenFile(file)
	}
	if g := (githubToken{o.getenv("ACTIONS_ID_TOKEN_REQUEST_URL"), o.getenv("ACTIONS_ID_TOKEN_REQUEST_TOKEN")}); g.url != "" && g.bearer != "" {
		return g
	}
	return nil
}

// tokenFile is read anew for each request, since whatever writes it renews it.
type tokenFile string

// GetIdentityToken implements stscreds.IdentityTokenRetriever.
func (f tokenFile) GetIdentityToken() ([]byte, error) {
	token, err := os.ReadFile(string(f))
	if err != nil {
		// Not the name, which by mistake may be the token itself.
		return nil, fault("cannot read the token: %v", cause(err)).WithHint("AWS_WEB_IDENTITY_TOKEN_FILE must name a file that holds it.")
	}
	return bytes.TrimSpace(token), nil
}

// githubToken asks GitHub Actions for the OIDC token of the job.
type githubToken struct{ url, bearer string }

// GetIdentityToken implements stscreds.IdentityTokenRetriever.
func (g githubToken) GetIdentityToken() ([]byte, error) {
	const hint = "The job needs the permission id-token: write. If it has that, run it again."
	request, err := http.NewRequest(http.MethodGet, g.url, nil)
	if err != nil {
		return nil, fault("ACTIONS_ID_TOKEN_REQUEST_URL is no URL").WithHint("GitHub Actions sets it.")
	}
	request.URL.RawQuery = strings.TrimPrefix(request.URL.RawQuery+"&audience=sts.amazonaws.com", "&")
	request.Header.Set("Authorization", "Bearer "+g.bearer)
	for try := 1; ; try++ {
		var answer struct{ Value string }
		problem := "cannot be reached"
		response, err := (&http.Client{Timeout: stallLimit}).Do(request)
		if err == nil {
			_ = json.NewDecoder(io.LimitReader(response.Body, 1<<20)).Decode(&answer) // else there is no value
			_ = response.Body.Close()
			problem = fmt.Sprint("gave no token, with status ", response.StatusCode)
		}
		if err == nil && response.StatusCode == http.StatusOK && answer.Value != "" {
			return []byte(answer.Value), nil
		} else if try == 3 || err == nil && response.StatusCode < http.StatusInternalServerError {
			return nil, fault("GitHub %s", problem).WithHint(hint)
		}
		time.Sleep(firstPause << try)
	}
}

// askForCode is for a role whose profile has an mfa_serial.
func (o Options) askForCode() (code string, err error) {
	if isTerminal(o.Stdin) && o.Console != nil {
		_, _ = fmt.Fprint(o.Console, "MFA code: ")
		if _, err := fmt.Fscanln(o.Stdin, &code); err == nil {
			return code, nil
		}
	}
	return "", fault("it needs an MFA code").WithHint(`Type one on a terminal, or first run: eval "$(aws configure export-credentials --format env)"`)
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && f != nil && term.IsTerminal(int(f.Fd()))
}
