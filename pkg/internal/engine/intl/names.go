package intl

// displayNames gives no parts for a language that has no name, if the fallback is "none".
func (l *Library) displayNames(loc locale, o *options) formatFunc {
	if !o.has("type") {
		o.fail(typeError("Intl.DisplayNames needs the option type, such as \"language\""))
	}
	o.only("style", "long")
	o.only("type", "language")
	o.only("languageDisplay", "dialect")
	o.resolve("style", "long")
	o.resolve("type", "language")
	fallback := o.report("fallback", "code", "none")
	o.resolve("languageDisplay", "dialect")
	names, idx := *section[map[string]string](l, loc, "languages"), l.index()

	return func(value any, _ string) ([]Part, error) {
		text, _ := value.(string)
		tag, err := idx.canonical(text)
		if err != nil {
			return nil, err
		}
		name, ok := names[tag]
		switch {
		case !ok:
			return nil, lacks("the name of the language %q", text)
		case name != "":
			return []Part{{Value: name}}, nil
		case fallback == "code":
			return []Part{{Value: text}}, nil
		}
		return nil, nil
	}
}
