package deploy

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/minio/minio-go/v7/pkg/credentials"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"gopkg.in/ini.v1"
)

// account is how to reach a bucket.
type account struct {
	credentials      *credentials.Credentials
	source           string // of the credentials, for messages
	secrets          []string
	region, endpoint string
}

// redact puts a server's text on one line, without the secrets that it may repeat.
func (a account) redact(text string) string {
	for _, secret := range a.secrets {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "***")
		}
	}
	return strings.Join(strings.Fields(text), " ")
}

const exportHint = `Put them in the environment: eval "$(aws configure export-credentials --format env)"`

// findAccount reads the AWS variables, and then a profile. It does not use the client's
// chain of providers, which ends at a machine's metadata service or with no signature at all.
func findAccount(o Options) (account, error) {
	named := o.getenv("AWS_PROFILE")
	name := cmp.Or(named, "default")
	profile, file, err := readProfile(o, name)
	if err != nil {
		return account{}, err
	}
	a := account{
		source:   "the environment",
		region:   cmp.Or(o.getenv("AWS_REGION", "AWS_DEFAULT_REGION"), profile["region"]),
		endpoint: cmp.Or(o.getenv("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL"), profile["endpoint_url"]),
	}
	id, secret, token := o.getenv("AWS_ACCESS_KEY_ID"), o.getenv("AWS_SECRET_ACCESS_KEY"), o.getenv("AWS_SESSION_TOKEN")
	if id == "" && secret == "" {
		a.source = "the AWS profile " + name
		id, secret, token = profile["aws_access_key_id"], profile["aws_secret_access_key"], profile["aws_session_token"]
		if profile["role_arn"] != "" {
			return a, fault("%s assumes a role, and Kastro cannot fetch a role's credentials", a.source).WithHint(exportHint)
		}
	}
	switch {
	case id != "" && secret != "":
		a.credentials = credentials.NewStaticV4(id, secret, token)
	case id != "" || secret != "":
		return a, fault("%s has only half of a key", a.source).WithHint("Both AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are needed.")
	case file != "":
		a.credentials = credentials.NewFileAWSCredentials(file, name)
	case named != "" && len(profile) == 0:
		return a, fault("there is no AWS profile named %s", name).WithHint("Check AWS_PROFILE.")
	default:
		return a, fault("found no credentials for the bucket").WithHint("Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.")
	}
	value, err := a.credentials.GetWithContext(nil)
	if err != nil || value.AccessKeyID == "" || value.SecretAccessKey == "" {
		// Not the error's text, which may quote a program's output.
		return a, fault("%s gave no credentials", a.source).WithHint("Run aws sso login, or check its credential_process.")
	}
	a.secrets = []string{value.SessionToken, value.SecretAccessKey, value.AccessKeyID}
	return a, nil
}

// readProfile returns a profile's settings from both AWS files. If it gets its credentials
// from single sign-on or a program, dynamic is the file that says so.
func readProfile(o Options, name string) (settings map[string]string, dynamic string, err error) {
	settings = map[string]string{}
	for _, f := range []struct {
		variable, base string
		sections       []string
	}{
		{"AWS_CONFIG_FILE", "config", []string{name, "profile " + name}},
		{"AWS_SHARED_CREDENTIALS_FILE", "credentials", []string{name}},
	} {
		file := o.getenv(f.variable)
		if home := o.getenv("USERPROFILE", "HOME"); file == "" && home != "" {
			file = filepath.Join(home, ".aws", f.base)
		}
		data, err := os.ReadFile(file)
		if file == "" || errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, "", fault("cannot read %s: %v", file, cause(err)).WithHint("Correct the file, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.")
		}
		var parsed *ini.File
		if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
			parsed, err = ini.LoadSources(ini.LoadOptions{AllowNestedValues: true, SpaceBeforeInlineComment: true, InsensitiveKeys: true}, data)
		}
		if err != nil {
			// Not the error's text, which quotes the line.
			return nil, "", fault("%s is not a valid AWS settings file", file).WithHint("Each line must be a [section] or name = value.")
		}
		for _, section := range f.sections {
			if found, err := parsed.GetSection(section); err == nil {
				maps.Copy(settings, found.KeysHash())
				if found.HasKey("credential_process") || found.HasKey("sso_role_name") {
					dynamic = file
				}
			}
		}
	}
	return settings, dynamic, nil
}
