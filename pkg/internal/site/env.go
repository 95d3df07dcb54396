package site

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// maxEnvValue stops values that double one another from filling the memory.
const maxEnvValue = 1 << 20

// Env holds the variables of the .env files and of the process.
type Env struct {
	Values map[string]string
}

// IsPublic reports whether a variable may reach a script.
func IsPublic(name string) bool {
	switch name {
	case "MODE", "DEV", "PROD", "BASE_URL", "SITE", "ASSETS_PREFIX":
		return true
	}
	return strings.HasPrefix(name, "PUBLIC_")
}

// LoadEnv reads .env, .env.local, .env.<mode> and .env.<mode>.local, and then
// process, which is in the form of os.Environ. A later one wins.
//
// Outside single quotes, $NAME, ${NAME} and ${NAME:-default} stand for another
// variable, and \$ for a dollar sign. A reference to a variable that is not set
// is an error: it is as often a part of a password. No error shows a value.
func LoadEnv(t *Tree, mode string, process []string) (Env, error) {
	vars := variables{}
	var faults []error
	for _, file := range []string{".env", ".env.local", ".env." + mode, ".env." + mode + ".local"} {
		if info, err := os.Stat(t.Abs(file)); errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
			continue // a folder named .env is a Python environment
		}
		text, err := t.Text(file)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		assignments, err := parseDotenv(file, text)
		faults = append(faults, err)
		for _, a := range assignments {
			vars[a.name] = &variable{assignment: a, earlier: vars[a.name]}
		}
	}
	for _, entry := range process {
		if name, value, ok := strings.Cut(entry, "="); ok && name != "" {
			vars[name] = &variable{assignment: assignment{name: name, value: value, final: true}}
		}
	}
	env := Env{Values: make(map[string]string, len(vars))}
	for _, name := range slices.Sorted(maps.Keys(vars)) {
		value, err := vars.expand(vars[name])
		if err != nil && !slices.Contains(faults, err) {
			faults = append(faults, err)
		}
		env.Values[name] = value
	}
	if err := errors.Join(faults...); err != nil {
		return Env{}, err
	}
	return env, nil
}

type variables map[string]*variable

type variable struct {
	assignment
	earlier   *variable // what it replaced, and what its own name means in its value
	expanding bool
	err       error
}

// reference matches \$, $NAME, and ${ up to its brace, with one more pair inside.
var reference = regexp.MustCompile(`\\\$|\$[A-Za-z_]\w*|\$\{(?:[^{}]|\{[^{}]*\})*\}`)

func (vars variables) expand(v *variable) (string, error) {
	if v.final {
		return v.value, v.err
	}
	if v.expanding {
		return "", diag.Errorf(v.at, "the value of %s depends on itself", v.name).
			WithHint("Write out one of the values that refer to each other.")
	}
	v.expanding = true
	v.value, v.err = vars.substitute(v, v.value)
	v.final = true
	return v.value, v.err
}

// substitute replaces the references in text, which is part of the value of v.
func (vars variables) substitute(v *variable, text string) (string, error) {
	var out strings.Builder
	end := 0
	for _, m := range reference.FindAllStringIndex(text, -1) {
		value, err := vars.resolve(v, text[m[0]:m[1]])
		if err != nil {
			return "", err
		}
		out.WriteString(text[end:m[0]])
		out.WriteString(value)
		end = m[1]
		if out.Len() > maxEnvValue {
			return "", diag.Errorf(v.at, "the value of %s grows to more than %d MiB", v.name, maxEnvValue>>20).
				WithHint("Keep large data in a file, and import it.")
		}
	}
	return out.String() + text[end:], nil
}

func (vars variables) resolve(v *variable, ref string) (string, error) {
	if ref == `\$` {
		return "$", nil
	}
	name := ref[1:]
	if name[0] == '{' {
		name = name[1 : len(name)-1]
	}
	// As in a shell, ":-" replaces an empty value too, and "-" only an unset one.
	name, fallback, hasFallback := strings.Cut(name, "-")
	name, orEmpty := strings.CutSuffix(name, ":")
	target := vars[name]
	if name == v.name {
		target = v.earlier
	}
	if target != nil {
		if value, err := vars.expand(target); err != nil || value != "" || !orEmpty {
			return value, err
		}
	}
	if hasFallback {
		return vars.substitute(v, fallback)
	}
	return "", diag.Errorf(v.at, "the value of %s has a $ that names a variable which is not set", v.name).
		WithHint(`For a dollar sign, put the value in single quotes or write \$. For an optional variable, write ${NAME:-default}.`)
}
