package engine

import (
	"regexp"

	whatwg "github.com/nlnwa/whatwg-url/url"
	"golang.org/x/net/idna"
)

// parseURL returns the parts of a URL, or nil if it is not valid.
func parseURL(args arguments) (any, error) {
	parse := whatwg.Parse
	if len(args) > 1 && args[1] != nil {
		base, err := whatwg.Parse(args.text(1))
		if err != nil {
			return nil, nil
		}
		parse = base.Parse
	}
	u, err := parse(args.text(0))
	if err != nil {
		return nil, nil
	}
	return urlParts(u), nil
}

// changeURL returns the parts of a URL after one of them was assigned to.
func changeURL(args arguments) (any, error) {
	u, err := whatwg.Parse(args.text(0))
	if err != nil {
		return nil, err
	}
	switch value := args.text(2); args.text(1) {
	case "protocol":
		u.SetProtocol(value)
	case "username":
		u.SetUsername(value)
	case "password":
		u.SetPassword(value)
	case "host":
		u.SetHost(value)
	case "hostname":
		u.SetHostname(value)
	case "port":
		u.SetPort(value)
	case "pathname":
		u.SetPathname(value)
	case "search":
		u.SetSearch(value)
	case "hash":
		u.SetHash(value)
	}
	return urlParts(u), nil
}

func urlParts(u *whatwg.Url) map[string]any {
	return map[string]any{
		"href": u.Href(false), "protocol": u.Protocol(), "username": u.Username(), "password": u.Password(),
		"host": u.Host(), "hostname": u.Hostname(), "port": u.Port(),
		"pathname": u.Pathname(), "search": u.Search(), "hash": u.Hash(),
	}
}

var (
	userInfo    = regexp.MustCompile(`^([^/?#]*//)[^/?#]*@`)
	secretParam = regexp.MustCompile(`(?i)([?&#][^=&#]*(?:key|token|secret|pass|pwd|auth|sig|credential|session|jwt)[^=&#]*=)[^&#]*`)
)

// redact makes a URL, valid or not, fit for a build log.
func redact(url string) string {
	return secretParam.ReplaceAllString(userInfo.ReplaceAllString(url, "$1"), "$1***")
}

func toUnicode(args arguments) (any, error) {
	name, _ := idna.Punycode.ToUnicode(args.text(0)) // a faulty label stays as it is
	return name, nil
}

func toASCII(args arguments) (any, error) { return idna.Punycode.ToASCII(args.text(0)) }
