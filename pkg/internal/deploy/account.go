package deploy

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"net"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	awscredentials "github.com/aws/aws-sdk-go-v2/credentials"
	"github.com/aws/aws-sdk-go-v2/credentials/processcreds"
	"github.com/aws/aws-sdk-go-v2/credentials/stscreds"
	"github.com/aws/aws-sdk-go-v2/feature/ec2/imds"
	"github.com/aws/aws-sdk-go-v2/service/sts"
	"github.com/aws/smithy-go"
	"github.com/aws/smithy-go/logging"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// account is how to reach a bucket. The AWS SDK finds and renews its credentials, and the
// account hands them to the S3 client.
type account struct {
	provider         aws.CredentialsProvider
	source           string // of the credentials, for messages
	region, endpoint string
	roots            *x509.CertPool // nil for the system's

	mu      sync.Mutex
	secrets []string
}

const (
	defaultRegion = "us-east-1"
	ambient       = "the container or machine" // the last source of credentials
	// renewEarly keeps credentials from expiring between a request's signature and its arrival.
	renewEarly = 30 * time.Second
)

// findAccount follows the AWS SDK's chain: keys in the environment, a web identity, the
// profile, a container's service and a machine's. The SDK would read the first two from
// the process, and a program that calls Deploy may give another environment, so those two
// steps are taken here.
func findAccount(ctx context.Context, o Options) (*account, error) {
	p, err := readProfile(ctx, o)
	if err != nil {
		return nil, err
	}
	defer p.close()
	a := &account{region: cmp.Or(o.getenv("AWS_REGION", "AWS_DEFAULT_REGION"), p.Region), endpoint: p.endpoint(ctx, o, "S3")}
	if a.roots, err = readRoots(cmp.Or(o.getenv("AWS_CA_BUNDLE"), p.CustomCABundle)); err != nil {
		return nil, err
	}
	client := awshttp.NewBuildableClient().WithTimeout(stallLimit).WithTransportOptions(func(t *http.Transport) { t.TLSClientConfig.RootCAs = a.roots })
	reachSTS := func(options *sts.Options) {
		options.Region, options.BaseEndpoint = cmp.Or(a.region, defaultRegion), nil
		if endpoint := p.endpoint(ctx, o, "STS"); endpoint != "" {
			options.BaseEndpoint = &endpoint
		}
	}
	early := func(options *aws.CredentialsCacheOptions) { options.ExpiryWindow = renewEarly }

	id, secret := o.getenv("AWS_ACCESS_KEY_ID"), o.getenv("AWS_SECRET_ACCESS_KEY")
	role, token := o.getenv("AWS_ROLE_ARN"), findIdentityToken(o)
	switch {
	case id != "" && secret != "":
		a.source, a.provider = "the environment", awscredentials.NewStaticCredentialsProvider(id, secret, o.getenv("AWS_SESSION_TOKEN"))
	case id != "" || secret != "":
		return nil, fault("the environment has only half of a key").WithHint("Both AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are needed.")
	case role != "" && token != nil:
		service := sts.New(sts.Options{HTTPClient: client}, reachSTS)
		a.source = "the role " + role
		a.provider = aws.NewCredentialsCache(stscreds.NewWebIdentityRoleProvider(service, role, token, func(options *stscreds.WebIdentityRoleOptions) {
			options.RoleSessionName = o.getenv("AWS_ROLE_SESSION_NAME")
		}), early)
	case p.missing && p.named:
		return nil, fault("there is no AWS profile named %s", p.name).WithHint("Check AWS_PROFILE.")
	default:
		options := []func(*config.LoadOptions) error{
			config.WithHTTPClient(client), config.WithLogger(logging.Nop{}), config.WithCredentialsCacheOptions(early),
			config.WithRegion(a.region), config.WithEC2IMDSEndpoint(o.getenv("AWS_EC2_METADATA_SERVICE_ENDPOINT")),
			config.WithAssumeRoleCredentialOptions(func(options *stscreds.AssumeRoleOptions) { options.TokenProvider = o.askForCode }),
			config.WithServiceOptions(func(_ string, service any) {
				if options, ok := service.(*sts.Options); ok {
					reachSTS(options)
				}
			}),
		}
		if strings.EqualFold(o.getenv("AWS_EC2_METADATA_DISABLED"), "true") {
			options = append(options, config.WithEC2IMDSClientEnableState(imds.ClientDisabled))
		}
		if a.provider, err = p.credentials(ctx, options); err != nil {
			return nil, err
		}
		a.source = "the AWS profile " + p.name
		if !p.hasSource() {
			a.source = ambient
		}
	}
	inContainer := o.getenv("AWS_CONTAINER_CREDENTIALS_FULL_URI", "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI") != ""
	if _, err = a.retrieve(ctx); err != nil && a.source == ambient && !inContainer {
		err = noCredentials(o)
	}
	return a, err
}

func noCredentials(o Options) error {
	hint := "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE."
	if o.getenv("AWS_ROLE_ARN") != "" {
		hint = "AWS_ROLE_ARN needs AWS_WEB_IDENTITY_TOKEN_FILE, or in GitHub Actions the permission id-token: write."
	} else if findIdentityToken(o) != nil {
		hint = "Set AWS_ROLE_ARN to the role that the web identity may assume."
	}
	return fault("found no credentials for the bucket").WithHint("%s", hint)
}

func readRoots(file string) (*x509.CertPool, error) {
	if file == "" {
		return nil, nil
	}
	const hint = "AWS_CA_BUNDLE, or the profile's ca_bundle, names a file of certificates in PEM."
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, fault("cannot read %s: %v", file, cause(err)).WithHint(hint)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(data) {
		return nil, fault("%s has no certificate", file).WithHint(hint)
	}
	return roots, nil
}

func (a *account) retrieve(ctx context.Context) (credentials.Value, error) {
	got, err := a.provider.Retrieve(ctx)
	if err != nil {
		return credentials.Value{}, a.explain(err)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, secret := range []string{got.SessionToken, got.SecretAccessKey, got.AccessKeyID} {
		if secret != "" && !slices.Contains(a.secrets, secret) {
			a.secrets = append(a.secrets, secret)
		}
	}
	return credentials.Value{AccessKeyID: got.AccessKeyID, SecretAccessKey: got.SecretAccessKey, SessionToken: got.SessionToken, SignerType: credentials.SignatureV4}, nil
}

// explain says why there are no credentials. It never has the SDK's text, which may quote
// a program's output or a server's echo of a token.
func (a *account) explain(err error) *diag.Diagnostic {
	failed := func(format string, args ...any) *diag.Diagnostic {
		return fault("%s gave no credentials: "+format, append([]any{a.source}, args...)...)
	}
	if own, ok := errors.AsType[*diag.Diagnostic](err); ok {
		return failed("%s", own.Message).WithHint("%s", own.Hint)
	}
	if _, ok := errors.AsType[*processcreds.ProviderError](err); ok {
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			return failed("its credential_process ended with %v", exit).WithHint("Run that command by itself. A path with spaces needs double quotes.")
		}
		return failed("its credential_process printed something else").WithHint(`It must print JSON with "Version": 1, "AccessKeyId" and "SecretAccessKey".`)
	}
	if refusal, ok := errors.AsType[smithy.APIError](err); ok {
		return failed("the service answered %.60s", refusal.ErrorCode()).WithHint("Check the role and its trust policy, or sign in again with aws sso login or aws login.")
	}
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return failed("%v", network).WithHint("Check the network, and AWS_ENDPOINT_URL_STS if it is set.")
	}
	if untrusted := asUntrusted(err); untrusted != nil {
		return failed("%v", untrusted).WithHint(untrustedHint)
	}
	return fault("%s gave no credentials", a.source).WithHint("Sign in with aws sso login or aws login, or check its token's file. For the cause, run aws sts get-caller-identity.")
}

// RetrieveWithCredContext implements credentials.Provider.
func (a *account) RetrieveWithCredContext(c *credentials.CredContext) (credentials.Value, error) {
	if c == nil || c.Context == nil {
		return a.Retrieve()
	}
	return a.retrieve(c.Context)
}

// Retrieve implements credentials.Provider.
func (a *account) Retrieve() (credentials.Value, error) { return a.retrieve(context.Background()) }

// IsExpired has the S3 client ask each time, since the SDK's cache knows when to renew.
func (*account) IsExpired() bool { return true }

// redact puts a server's text on one line, without the secrets that it may repeat.
func (a *account) redact(text string) string {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, secret := range a.secrets {
		text = strings.ReplaceAll(text, secret, "***")
	}
	return strings.Join(strings.Fields(text), " ")
}
