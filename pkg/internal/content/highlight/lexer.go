package highlight

import "github.com/alecthomas/chroma/v2"

func tokenise(lexer chroma.Lexer, code string) (tokens []chroma.Token, ok bool) {
	// chroma's iterators report a fault in a lexer by panicking.
	defer func() { ok = recover() == nil && ok }()
	tokens, err := chroma.Tokenise(lexer, nil, code)
	return tokens, err == nil
}
