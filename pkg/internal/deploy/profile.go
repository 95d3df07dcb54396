package deploy

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// profile is a section of the AWS config and credentials files, as the SDK reads it.
type profile struct {
	config.SharedConfig
	name           string
	named, missing bool
	files          [2][]string // config and credentials; never nil, which the SDK takes for the process's
	copies         []string    // temporary files
}

// readProfile reads the profile that the environment names. The caller closes it.
func readProfile(ctx context.Context, o Options) (_ *profile, err error) {
	name := o.getenv("AWS_PROFILE", "AWS_DEFAULT_PROFILE")
	p := &profile{name: cmp.Or(name, "default"), named: name != "", files: [2][]string{{}, {}}}
	defer func() {
		if err != nil {
			p.close()
		}
	}()
	for i, f := range [2][2]string{{"AWS_CONFIG_FILE", "config"}, {"AWS_SHARED_CREDENTIALS_FILE", "credentials"}} {
		file := o.getenv(f[0])
		if home := o.getenv("USERPROFILE", "HOME"); home != "" {
			if file = cmp.Or(file, "~/.aws/"+f[1]); strings.HasPrefix(file, "~/") {
				file = filepath.Join(home, file[len("~/"):])
			}
		}
		data, err := os.ReadFile(file)
		if file == "" || errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, fault("cannot read %s: %v", file, cause(err)).WithHint("Correct the file, or name another in %s.", f[0])
		}
		if mended := p.mend(data, f[1] == "config"); mended != string(data) {
			if file, err = p.temporary(mended); err != nil {
				return nil, err
			}
		}
		p.files[i] = append(p.files[i], file)
	}
	p.SharedConfig, err = config.LoadSharedConfigProfile(ctx, p.name, func(options *config.LoadSharedConfigOptions) {
		options.ConfigFiles, options.CredentialsFiles = p.files[0], p.files[1]
	})
	if _, p.missing = err.(config.SharedConfigProfileNotExistError); err != nil && !p.missing {
		return nil, p.unusable(err)
	}
	return p, nil
}

func (p *profile) unusable(err error) error {
	return fault("cannot use the AWS profile %s: %v", p.name, err).WithHint("Correct it in ~/.aws/config, or choose another with AWS_PROFILE.")
}

var quotedProcess = regexp.MustCompile(`(?im)^([ \t]*credential_process[ \t]*=[ \t]*)(["'].*["'])[ \t\r]*$`)

// mend rewrites what the SDK would misread in a file. It knows no byte-order mark, and it
// takes the outer quotes off a value, even if they are no pair:
//
//	credential_process = "/my tools/keys" --for "my site"
func (p *profile) mend(data []byte, isConfig bool) string {
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = decoded
	}
	text := quotedProcess.ReplaceAllStringFunc(string(data), func(line string) string {
		parts := quotedProcess.FindStringSubmatch(line)
		command := parts[2]
		inner := command[1 : len(command)-1]
		// One pair is around the whole command, unless that is a program's path. On Windows
		// the SDK puts those quotes back.
		if !strings.Contains(inner, command[:1]) {
			if _, err := exec.LookPath(inner); err != nil || runtime.GOOS == "windows" {
				return line
			}
		}
		return parts[1] + "'" + command + "'"
	})
	if isConfig && p.name != "default" { // which Kastro has always allowed
		text = strings.ReplaceAll("\n"+text, "\n["+p.name+"]", "\n[profile "+p.name+"]")[1:]
	}
	return text
}

// temporary writes a file that only this user can read, since the SDK takes nothing else.
func (p *profile) temporary(text string) (string, error) {
	f, err := os.CreateTemp("", "kastro-aws-")
	if err == nil {
		p.copies = append(p.copies, f.Name())
		_, err = f.WriteString(text)
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		return "", fault("cannot write a temporary file: %v", cause(err)).WithHint("Set TMPDIR to a folder that you may write to.")
	}
	return f.Name(), nil
}

func (p *profile) close() {
	for _, file := range p.copies {
		_ = os.Remove(file)
	}
	p.copies = nil
}

// hasSource reports whether the profile says where its credentials come from.
func (p *profile) hasSource() bool {
	return p.Credentials.HasKeys() || cmp.Or(p.RoleARN, p.CredentialProcess, p.SSORoleName, p.LoginSession) != ""
}

// credentials returns the SDK's chain from the profile on. Naming the profile keeps the SDK
// from the process's own keys, so a missing one is given as empty.
func (p *profile) credentials(ctx context.Context, options []func(*config.LoadOptions) error) (aws.CredentialsProvider, error) {
	defer p.close() // before a prompt, at which the user may stop the process
	if p.missing {
		file, err := p.temporary("[default]\n")
		if err != nil {
			return nil, err
		}
		p.files[0] = append(p.files[0], file)
	}
	loaded, err := config.LoadDefaultConfig(ctx, append(options,
		config.WithSharedConfigProfile(p.name), config.WithSharedConfigFiles(p.files[0]), config.WithSharedCredentialsFiles(p.files[1]))...)
	if err != nil {
		return nil, p.unusable(err)
	}
	return loaded.Credentials, nil
}

// endpoint returns the configured address of a service, "S3" or "STS", or "" for AWS's own.
func (p *profile) endpoint(ctx context.Context, o Options, service string) string {
	ignored := p.IgnoreConfiguredEndpoints != nil && *p.IgnoreConfiguredEndpoints
	if value := o.getenv("AWS_IGNORE_CONFIGURED_ENDPOINT_URLS"); value != "" {
		ignored = strings.EqualFold(value, "true")
	}
	if ignored {
		return ""
	}
	own, _, _ := p.GetServiceBaseEndpoint(ctx, service) // which cannot fail
	return cmp.Or(o.getenv("AWS_ENDPOINT_URL_"+service, "AWS_ENDPOINT_URL"), own, p.BaseEndpoint)
}
