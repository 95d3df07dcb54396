package build

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"slices"

	"golang.org/x/text/language"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

func (b *build) finishPages(ctx context.Context) error {
	defer b.renderer.Close() // no more code runs, and the commit needs the memory
	waiting := slices.DeleteFunc(slices.Clone(b.jobs), func(j *job) bool { return j.draft == nil })
	shared := sharedSheets(waiting)
	return b.eachPage(ctx, "writing", waiting, func(j *job) error { return b.finishPage(ctx, j, shared) })
}

// finishPage stages a page, unless the output has that very file already.
func (b *build) finishPage(ctx context.Context, j *job, shared *siteSheets) error {
	defer j.release()
	if j.answer.Empty {
		return nil
	}
	head, err := b.head(ctx, j, shared)
	if err != nil {
		return err
	}
	b.weighInlines(j)
	described, err := json.Marshal([]any{head, j.answer.Bare})
	if err != nil {
		return err
	}
	// The cache has what the file was last made from, and the content that came of it.
	key, inputs := j.key("file"), cache.KeyOf(j.draft.Markup[:], described, b.settings[:])
	last, _ := b.cache.Small(key)
	if made, ok := bytes.CutPrefix(last, inputs[:]); ok && len(made) > 8 {
		content := output.Content{Size: int64(binary.LittleEndian.Uint64(made)), Hash: string(made[8:])}
		if j.Sizes, ok, err = b.stage.Keep(j.File, output.Page, j.origin(), content); ok || err != nil {
			return err
		}
	}
	data, err := b.assemble(ctx, j, head)
	if err != nil {
		return err
	}
	if j.Sizes, err = b.stage.Add(j.File, output.Page, j.origin(), data); err != nil || b.cache == nil || j.blocked != nil {
		return err
	}
	content := b.stage.Content(j.File)
	if now := append(binary.LittleEndian.AppendUint64(inputs[:], uint64(content.Size)), content.Hash...); !bytes.Equal(now, last) {
		b.cache.Put(key, now, nil)
	}
	return nil
}

// release drops what only the making of a page needs, so that a large site stays small.
func (j *job) release() {
	j.draft, j.path = nil, nil
	if len(j.translations) < 2 {
		j.translations = nil
	}
	if j.links != nil {
		j.links.Probes = nil
	}
}

// head returns what a page's head gets, and makes its stylesheets on the way.
func (b *build) head(ctx context.Context, j *job, shared *siteSheets) (head page.Head, err error) {
	if j.isEndpoint() || j.answer.Bare {
		return head, nil
	}
	var fontRules string
	if fontRules, head.Markup, err = b.placeFonts(j); err != nil {
		return head, err
	}
	if j.Styles, err = b.styles(ctx, j.draft.Sheets, fontRules, shared); err != nil {
		return head, err
	}
	for _, sheet := range j.Styles {
		if head.Style = sheet.Inline; sheet.File != "" {
			head.Links = append(head.Links, page.Link{Rel: "stylesheet", Href: route.FileURL(b.config, sheet.File)})
		}
	}
	if head.Data = j.data; len(j.Scripts) > 0 {
		if head.Code = j.Scripts[0].Inline; head.Code == "" {
			head.Script = route.FileURL(b.config, j.Scripts[0].File)
		}
		// The browser would otherwise learn of a chunk only once it has the script.
		for _, chunk := range j.Scripts[1:] {
			head.Links = append(head.Links, page.Link{Rel: "modulepreload", Href: route.FileURL(b.config, chunk.File)})
		}
	}
	if len(b.config.Languages) > 0 && j.Lang != "" {
		head.Lang, head.Dir = j.Lang, direction(j.Lang)
	}
	if !b.config.Astro && !j.noIndex && !route.IsNotFound(j.routePath) {
		head.Links = append(head.Links, b.addresses(j)...)
	}
	return head, nil
}

// assemble returns the bytes of a page's file.
func (b *build) assemble(ctx context.Context, j *job, head page.Head) ([]byte, error) {
	markup, err := b.markupOf(ctx, j)
	if err != nil || j.isEndpoint() || j.answer.Bare {
		return b.minifyFile(j.File, []byte(markup)), err
	}
	doc, err := b.minifyPage(page.Assemble(markup, head))
	if err == nil && b.config.CSP != nil && b.preview == nil {
		doc, j.blocked = page.Secure(doc, b.config.CSP)
		for _, directive := range j.blocked {
			b.log.Add(diag.Warningf(b.config.Position("csp."+directive), "the page has something that %s in csp blocks", directive).
				WithHint("Remove that from the page, or 'none' or 'strict-dynamic' from the config."), j.URL)
		}
	}
	return doc, err
}

// origin names what a page comes from, for a message about two that clash.
func (j *job) origin() string {
	if j.entry != nil {
		return j.entry.File
	}
	return j.Source
}

// addresses returns a page's canonical link, and those to its translations.
func (b *build) addresses(j *job) (links []page.Link) {
	origin := b.config.Site
	if origin != "" {
		links = append(links, page.Link{Rel: "canonical", Href: origin + j.URL})
	}
	if len(j.translations) < 2 {
		return links
	}
	for _, lang := range b.languages() {
		if url := j.translations[lang]; url != "" {
			links = append(links, page.Link{Rel: "alternate", Hreflang: lang, Href: origin + url})
		}
	}
	if url := j.translations[b.languages()[0]]; url != "" {
		links = append(links, page.Link{Rel: "alternate", Hreflang: "x-default", Href: origin + url})
	}
	return links
}

// direction returns "rtl" for a language that is written so, and otherwise "".
func direction(lang string) string {
	script, _ := language.Make(lang).Script()
	if slices.Contains([]string{"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"}, script.String()) {
		return "rtl"
	}
	return ""
}
