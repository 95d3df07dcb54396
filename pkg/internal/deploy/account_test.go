package deploy

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func writeHome(t *testing.T, content files) string {
	home := t.TempDir()
	must(t, os.Mkdir(filepath.Join(home, ".aws"), 0o777))
	for name, text := range content {
		must(t, os.WriteFile(filepath.Join(home, name), []byte(strings.ReplaceAll(text, "$HOME", home)), 0o600))
	}
	return home
}

// describe returns the key, secret, region and endpoint that an environment leads to, or the fault.
func describe(t *testing.T, home, env string) string {
	a, err := findAccount(t.Context(), Options{Env: append(strings.Fields(strings.ReplaceAll(env, "$HOME", home)), "HOME="+home, noMetadata)})
	if err != nil {
		text := err.Error() + " " + diag.From(err)[0].Hint
		if strings.Contains(text, "hunter2") {
			t.Errorf("%s: the fault has a secret: %s", env, text)
		}
		return text
	}
	keys, err := a.Retrieve()
	must(t, err)
	return fmt.Sprintf("%s %s %s %s.", keys.AccessKeyID, keys.SecretAccessKey, a.region, a.endpoint)
}

func TestAccounts(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("[default]\r\naws_access_key_id=W\r\naws_secret_access_key=w\r\n")
	must(t, err)
	home := writeHome(t, files{
		".aws/config": `[default]
region = eu-west-1
s3 =
  max_concurrent_requests = 2
[r2]
region=auto
endpoint_url = https://r2.example
[profile local]
services = mine
endpoint_url = https://other.example
aws_access_key_id = L
aws_secret_access_key = l
[services mine]
s3 =
  endpoint_url = https://s3.example
[profile role]
role_arn = a
source_profile = none
[profile mfa]
role_arn = a
source_profile = r2
mfa_serial = b
[profile empty]
region = x
`,
		".aws/credentials": "\ufeff[default]\r\naws_access_key_id = A\r\naws_secret_access_key = a\r\n[r2]\r\nAWS_ACCESS_KEY_ID = R\r\naws_secret_access_key = r#r\r\n",
		"broken":           "[default]\nhunter2\n",
		"half":             "[default]\naws_secret_access_key = hunter2\n",
		"wide":             wide,
	})
	// A program that gives an environment does not want the process's.
	t.Setenv("AWS_ACCESS_KEY_ID", "PROCESS")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "process")
	t.Setenv("AWS_PROFILE", "r2")
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	for env, want := range map[string]string{
		"":                                     "A a eu-west-1 .",
		"AWS_PROFILE=r2":                       "R r#r auto https://r2.example.",
		"AWS_PROFILE=local":                    "L l  https://s3.example.",
		"AWS_PROFILE=local AWS_ENDPOINT_URL=y": "L l  y.",
		"AWS_PROFILE=local AWS_IGNORE_CONFIGURED_ENDPOINT_URLS=true":                                                               "L l  .",
		"AWS_PROFILE=r2 AWS_ACCESS_KEY_ID=E AWS_SECRET_ACCESS_KEY=e AWS_DEFAULT_REGION=x AWS_ENDPOINT_URL=y AWS_ENDPOINT_URL_S3=z": "E e x z.",
		"AWS_PROFILE=none AWS_ACCESS_KEY_ID=E AWS_SECRET_ACCESS_KEY=e":                                                             "E e  .",
		"AWS_SHARED_CREDENTIALS_FILE=~/wide":                                                                                       "W w eu-west-1 .",
		"AWS_ACCESS_KEY_ID=E":                                                                                                      "the environment has only half of a key",
		"AWS_PROFILE=none":                                                                                                         "there is no AWS profile named none",
		"AWS_PROFILE=role":                                                                                                         "cannot use the AWS profile role",
		"AWS_PROFILE=mfa":                                                                                                          "the AWS profile mfa gave no credentials: it needs an MFA code",
		"AWS_PROFILE=empty":                                                                                                        "found no credentials",
		"AWS_PROFILE=empty AWS_ROLE_ARN=a":                                                                                         "found no credentials for the bucket AWS_ROLE_ARN needs",
		"AWS_CA_BUNDLE=$HOME/broken":                                                                                               home + string(filepath.Separator) + "broken has no certificate",
		"AWS_SHARED_CREDENTIALS_FILE=$HOME/broken":                                                                                 "found no credentials",
		"AWS_SHARED_CREDENTIALS_FILE=$HOME/half":                                                                                   "cannot use the AWS profile default",
		"AWS_SHARED_CREDENTIALS_FILE=$HOME/none AWS_CONFIG_FILE=$HOME/none":                                                        "found no credentials",
	} {
		if got := describe(t, home, env); !strings.HasPrefix(filepath.ToSlash(got), filepath.ToSlash(want)) {
			t.Errorf("%s: got %s, want %s", env, got, want)
		}
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("copies of the settings are left: %v", left)
	}
	for _, endpoint := range []string{"s3.example", "https://me:hunter2@s3.example", "https://s3.example/bucket", "https://"} {
		_, err := Open(t.Context(), "s3://www", Options{Env: []string{"HOME=" + home, "AWS_ENDPOINT_URL=" + endpoint, noMetadata}})
		if err == nil || err.Error() != "the S3 endpoint is not the address of a server" {
			t.Errorf("%s: %v", endpoint, err)
		}
	}
}

// giveKeys is a credential_process. Its secret is its arguments, and it counts its runs in a file.
func giveKeys() {
	if runs, err := os.OpenFile(os.Args[0]+".runs", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); err == nil {
		_, _ = runs.WriteString("+")
	}
	switch given := strings.Join(os.Args[1:], "|"); given {
	case "fail":
		fmt.Print("hunter2")
		os.Exit(3)
	case "garble":
		fmt.Print(`{"SecretAccessKey": "hunter2"`)
	default:
		fmt.Printf(`{"Version": 1, "AccessKeyId": "P", "SecretAccessKey": "<%s>"}`, given)
	}
}

func TestCredentialProcess(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are written for sh")
	}
	self, err := os.Executable()
	must(t, err)
	program := filepath.Join(t.TempDir(), "give keys")
	must(t, os.Symlink(self, program))
	config := func(command string) string {
		return writeHome(t, files{".aws/config": "[default]\r\ncredential_process = " + strings.ReplaceAll(command, "@", program) + "\r\n"})
	}
	for command, want := range map[string]string{
		`"@"`:          "P <>",
		`"@" a`:        "P <a>",
		`"@" a "b c"`:  "P <a|b c>",
		`'@' 'b c'`:    "P <b c>",
		`"'@' a"`:      "P <a>",
		`"@" fail`:     "the AWS profile default gave no credentials: its credential_process ended with exit status 3",
		`"@" "garble"`: "the AWS profile default gave no credentials: its credential_process printed something else",
	} {
		if got := describe(t, config(command), ""); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", command, got, want)
		}
	}

	must(t, os.Remove(program+".runs"))
	f := newFixture(t, "s3://www", "HOME="+config(`"@"`), "AWS_ENDPOINT_URL="+newS3(t).URL)
	f.deploy(manyPages(0, 20), "*")
	if runs, _ := os.ReadFile(program + ".runs"); len(runs) != 1 {
		t.Errorf("a program whose keys do not expire was run %d times", len(runs))
	}
}

// tokenService is STS, and also GitHub's source of OIDC tokens, on loopback.
type tokenService struct {
	*httptest.Server
	keyID, secret, token string // that it gives out
	life                 time.Duration

	mu    sync.Mutex
	calls []string
}

const deployRole = "arn:aws:iam::123456789012:role/deploy"

func newTokenService(t *testing.T) *tokenService {
	s := &tokenService{keyID: "ROLEKEY", secret: "role-secret", token: "role-token", life: time.Hour}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		action, authorization := r.FormValue("Action"), r.Header.Get("Authorization")
		if r.URL.Path == "/github" {
			if authorization != "Bearer job-hunter2" || r.URL.RawQuery != "v=2&audience=sts.amazonaws.com" {
				http.Error(w, authorization, http.StatusForbidden)
				return
			}
			_, _ = fmt.Fprint(w, `{"value": "jwt-hunter2"}`)
			return
		}
		s.calls = append(s.calls, action)
		trusted := action == "AssumeRoleWithWebIdentity" && r.FormValue("WebIdentityToken") == "jwt-hunter2" ||
			action == "AssumeRole" && strings.Contains(authorization, "Credential=USERKEY/") && r.FormValue("ExternalId") == "site"
		if !trusted || r.FormValue("RoleArn") != deployRole || s.life == 0 {
			w.WriteHeader(http.StatusForbidden)
			_, _ = fmt.Fprintf(w, "<ErrorResponse><Error><Code>AccessDenied</Code><Message>%s</Message></Error></ErrorResponse>", r.FormValue("WebIdentityToken"))
			return
		}
		_, _ = fmt.Fprintf(w, `<%sResponse><%[1]sResult><Credentials><AccessKeyId>%s</AccessKeyId><SecretAccessKey>%s</SecretAccessKey>
			<SessionToken>%s</SessionToken><Expiration>%s</Expiration></Credentials></%[1]sResult></%[1]sResponse>`,
			action, s.keyID, s.secret, s.token, time.Now().Add(s.life).UTC().Format(time.RFC3339))
	}))
	t.Cleanup(s.Close)
	return s
}

// ways returns an environment for each way to the role.
func (s *tokenService) ways(t *testing.T) map[string][]string {
	home := writeHome(t, files{"token": "jwt-hunter2", ".aws/config": strings.NewReplacer("ROLE", deployRole, "URL", s.URL).Replace(`
[profile user]
aws_access_key_id = USERKEY
aws_secret_access_key = hunter2
[profile role]
role_arn = ROLE
source_profile = user
external_id = site
services = local
[profile web]
role_arn = ROLE
web_identity_token_file = $HOME/token
services = local
[services local]
sts =
  endpoint_url = URL
`)})
	role, service := "AWS_ROLE_ARN="+deployRole, "AWS_ENDPOINT_URL_STS="+s.URL
	return map[string][]string{
		"role_arn":                {"HOME=" + home, "AWS_PROFILE=role"},
		"web_identity_token_file": {"HOME=" + home, "AWS_PROFILE=web"},
		"token file":              {role, service, "AWS_WEB_IDENTITY_TOKEN_FILE=" + filepath.Join(home, "token")},
		"GitHub":                  {role, service, "ACTIONS_ID_TOKEN_REQUEST_URL=" + s.URL + "/github?v=2", "ACTIONS_ID_TOKEN_REQUEST_TOKEN=job-hunter2"},
	}
}

func TestRoles(t *testing.T) {
	sts := newTokenService(t)
	for name, env := range sts.ways(t) {
		t.Run(name, func(t *testing.T) {
			s := newS3(t)
			env := append(env, "AWS_ENDPOINT_URL_S3="+s.URL)
			sts.life, sts.calls = time.Hour, nil
			newFixture(t, "s3://www", env...).deploy(first(), "*")
			for _, r := range s.set(nil) {
				if !strings.Contains(r.Header.Get("Authorization"), "Credential=ROLEKEY/") || r.Header.Get("X-Amz-Security-Token") != "role-token" {
					t.Fatalf("%s %s is not signed as the role", r.Method, r.URL)
				}
			}
			if len(sts.calls) != 1 {
				t.Errorf("STS was asked for %v", sts.calls)
			}

			// Credentials that are about to expire are renewed, until that is refused.
			sts.life, sts.calls = renewEarly/2, nil
			f := newFixture(t, "s3://www", env...)
			if f.deploy(second(), "*"); len(sts.calls) < 2 {
				t.Errorf("STS was asked for %v", sts.calls)
			}
			sts.life = 0
			_, err := f.Deploy(t.Context())
			wantError(t, err, "gave no credentials: the service answered AccessDenied")
			if strings.Contains(fmt.Sprint(err), "hunter2") {
				t.Errorf("%v has a secret", err)
			}
		})
	}
	github := strings.Join(sts.ways(t)["GitHub"], " ")
	for env, want := range map[string]string{
		github + " ACTIONS_ID_TOKEN_REQUEST_TOKEN=old-hunter2": "GitHub gave no token, with status 403",
		github + " AWS_WEB_IDENTITY_TOKEN_FILE=$HOME/none":     "cannot read",
		github + " AWS_ROLE_ARN=":                              "Set AWS_ROLE_ARN",
	} {
		if got := describe(t, t.TempDir(), env); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRoleOfAContainerOrMachine(t *testing.T) {
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch name := filepath.Base(r.URL.Path); name {
		case "token":
			w.Header().Set("X-Aws-Ec2-Metadata-Token-Ttl-Seconds", "60")
			_, _ = fmt.Fprint(w, "token")
		case "security-credentials":
			_, _ = fmt.Fprint(w, "machine")
		default:
			_, _ = fmt.Fprintf(w, `{"Code": "Success", "AccessKeyId": %q, "SecretAccessKey": "s", "Token": "t", "Expiration": "2999-01-01T00:00:00Z"}`, name)
		}
	}))
	defer service.Close()
	t.Setenv("AWS_EC2_METADATA_SERVICE_ENDPOINT", service.URL)
	t.Setenv("AWS_EC2_METADATA_DISABLED", "")
	for _, want := range []string{"machine", "container"} {
		a, err := findAccount(t.Context(), Options{Env: []string{"AWS_EC2_METADATA_SERVICE_ENDPOINT=" + service.URL}})
		must(t, err)
		if keys, _ := a.Retrieve(); keys.AccessKeyID != want {
			t.Errorf("got the key of %s, want %s", keys.AccessKeyID, want)
		}
		if got := describe(t, t.TempDir(), ""); want == "machine" && !strings.HasPrefix(got, "found no credentials") {
			t.Errorf("with the service disabled, got %s", got)
		}
		t.Setenv("AWS_CONTAINER_CREDENTIALS_FULL_URI", service.URL+"/container")
	}
}
