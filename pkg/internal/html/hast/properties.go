package hast

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// The properties of hast that differ from their attributes, data-* aside.
const (
	// The attribute is the property in lower case.
	joined = `accessKey allowFullScreen autoCapitalize autoComplete autoFocus autoPlay charSet colSpan contentEditable
		controlsList crossOrigin dateTime dirName disablePictureInPicture disableRemotePlayback encType enterKeyHint
		fetchPriority formAction formEncType formMethod formNoValidate formTarget frameBorder hrefLang imageSizes
		imageSrcSet inputMode isMap itemId itemProp itemRef itemScope itemType maxLength minLength noModule noValidate
		playsInline popoverTarget popoverTargetAction readOnly referrerPolicy rowSpan shadowRootClonable
		shadowRootDelegatesFocus shadowRootMode spellCheck srcDoc srcLang srcSet tabIndex useMap writingSuggestions
		onBlur onChange onClick onDblClick onError onFocus onInput onKeyDown onKeyUp onLoad onMouseDown onMouseEnter
		onMouseLeave onMouseMove onMouseOut onMouseOver onMouseUp onReset onScroll onSubmit onToggle`
	// The first capital starts with a hyphen, and the rest do not: aria-labelledby.
	hyphenatedOnce = `acceptCharset httpEquiv ariaActiveDescendant ariaAtomic ariaAutoComplete ariaBusy ariaChecked
		ariaColCount ariaColIndex ariaColSpan ariaControls ariaCurrent ariaDescribedBy ariaDescription ariaDetails
		ariaDisabled ariaErrorMessage ariaExpanded ariaFlowTo ariaHasPopup ariaHidden ariaInvalid ariaKeyShortcuts
		ariaLabel ariaLabelledBy ariaLevel ariaLive ariaModal ariaMultiLine ariaMultiSelectable ariaOrientation ariaOwns
		ariaPlaceholder ariaPosInSet ariaPressed ariaReadOnly ariaRelevant ariaRequired ariaRoleDescription ariaRowCount
		ariaRowIndex ariaRowSpan ariaSelected ariaSetSize ariaSort ariaValueMax ariaValueMin ariaValueNow ariaValueText
		strokeDashArray strokeDashOffset strokeLineCap strokeLineJoin strokeMiterLimit`
	// Each capital starts with a hyphen.
	hyphenated = `alignmentBaseline baselineShift clipPath clipRule colorInterpolation colorInterpolationFilters
		dominantBaseline fillOpacity fillRule floodColor floodOpacity fontFamily fontSize fontSizeAdjust fontStretch
		fontStyle fontVariant fontWeight imageRendering letterSpacing lightingColor markerEnd markerMid markerStart
		paintOrder pointerEvents shapeRendering stopColor stopOpacity strokeOpacity strokeWidth textAnchor textDecoration
		textRendering transformOrigin unicodeBidi vectorEffect wordSpacing writingMode`
	irregular = `className=class htmlFor=for xLinkHref=xlink:href xLinkTitle=xlink:title xmlLang=xml:lang
		xmlSpace=xml:space xmlnsXLink=xmlns:xlink`
)

// The attributes whose properties are not always strings.
const (
	lists = `accept-charset accesskey aria-controls aria-describedby aria-flowto aria-labelledby aria-owns autocomplete
		blocking class controlslist for headers http-equiv itemprop itemref itemtype ping rel sandbox`
	booleans = `allowfullscreen async autofocus autoplay checked controls default defer disabled disablepictureinpicture
		disableremoteplayback download formnovalidate hidden inert ismap itemscope loop multiple muted nomodule novalidate
		open playsinline readonly required reversed selected shadowrootclonable shadowrootdelegatesfocus`
	numbers = `aria-level cols colspan height high low maxlength minlength optimum rows rowspan size span start tabindex width`
)

// schema says how hast spells attributes. The way there and back keeps every name and
// value, but for the spaces in a list.
type schema struct {
	properties map[string]string // by attribute
	attributes map[string]string // by property, in lower case
	kinds      map[string]string // lists, booleans or numbers, by attribute
}

var theSchema = sync.OnceValue(func() *schema {
	s := &schema{map[string]string{}, map[string]string{}, map[string]string{}}
	add := func(property, attribute string) {
		s.properties[attribute], s.attributes[lowerASCII(property)] = property, attribute
	}
	for property := range strings.FieldsSeq(joined) {
		add(property, lowerASCII(property))
	}
	for property := range strings.FieldsSeq(hyphenatedOnce) {
		i := strings.IndexFunc(property, isUpper)
		add(property, property[:i]+"-"+lowerASCII(property[i:]))
	}
	for property := range strings.FieldsSeq(hyphenated) {
		add(property, hyphenate(property))
	}
	for pair := range strings.FieldsSeq(irregular) {
		property, attribute, _ := strings.Cut(pair, "=")
		add(property, attribute)
	}
	for _, kind := range []string{lists, booleans, numbers} {
		for attribute := range strings.FieldsSeq(kind) {
			s.kinds[attribute] = kind
		}
	}
	return s
})

func hyphenate(name string) string {
	var out strings.Builder
	for _, r := range name {
		if isUpper(r) {
			out.WriteByte('-')
			r += 'a' - 'A'
		}
		out.WriteRune(r)
	}
	return out.String()
}

var (
	dataWord = regexp.MustCompile(`-[a-z]`)
	// worded matches the attributes for which "false" is a value, as in JSX.
	worded = regexp.MustCompile(`^(aria-|data-|(draggable|spellcheck|contenteditable|focusable|value)$)`)
)

func (s *schema) property(attribute string) string {
	if property, ok := s.properties[attribute]; ok {
		return property
	}
	if rest, ok := strings.CutPrefix(attribute, "data-"); ok && rest != "" && 'a' <= rest[0] && rest[0] <= 'z' {
		return dataWord.ReplaceAllStringFunc(attribute, func(word string) string { return strings.ToUpper(word[1:]) })
	}
	return attribute
}

// AttributeOf returns the name of the attribute for a property.
func AttributeOf(property string) string { return theSchema().attribute(property) }

// IsBoolean reports whether an attribute is true by being there.
func IsBoolean(attribute string) bool { return theSchema().kinds[attribute] == booleans }

// attribute also takes an attribute's own name, and JSX's spellings such as strokeLinecap.
func (s *schema) attribute(property string) string {
	lower := lowerASCII(property)
	if lower == property {
		return property
	}
	if attribute, ok := s.attributes[lower]; ok {
		return attribute
	}
	switch i := strings.IndexFunc(property, isUpper); property[:i] {
	case "data":
		return hyphenate(property)
	case "aria":
		return "aria-" + lower[i:]
	}
	return property
}

// value returns the value of the property for an attribute.
func (s *schema) value(attribute, text string, inHTML bool) any {
	switch kind := s.kinds[attribute]; {
	case kind == lists:
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\n\r\f", r) })
	case kind == booleans && inHTML && text == "":
		return true
	case kind == numbers && inHTML:
		if n, err := strconv.ParseInt(text, 10, 32); err == nil && strconv.FormatInt(n, 10) == text {
			return n
		}
	}
	return text
}

// separator returns what stands between the items of a list.
func separator(attribute string) string {
	switch attribute {
	case "accept", "coords", "srcset", "imagesrcset":
		return ", "
	}
	return " "
}
