package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"strings"
)

// writePosts writes a Markdown file for each post.
func writePosts(ctx context.Context, s *site) (err error) {
	for number := 1; number <= s.posts && err == nil; number++ {
		err = errors.Join(s.writePost(number), ctx.Err())
	}
	return err
}

func (s *site) writePost(number int) error {
	return s.write(s.source(s.path(number)), s.post(number).markdown())
}

// source returns the Markdown file for an address. Kastro has it in a collection, and the others where the address says.
func (s *site) source(address string) string {
	if s.tool.name != "kastro" {
		return path.Join(s.tool.content, address+".md")
	}
	if s.collection == "blog" {
		address = path.Base(address)
	}
	return path.Join(s.tool.content, s.collection, address+".md")
}

// writeManual writes the posts, and a short page for each folder that they are in.
func writeManual(ctx context.Context, s *site) error {
	written := map[string]bool{}
	for number := 1; number <= s.posts; number += pagesInChapter {
		chapter := path.Dir(s.path(number))
		for _, folder := range []string{".", path.Dir(chapter), chapter} {
			if written[folder] {
				continue
			}
			written[folder] = true
			title := capitalize(strings.ReplaceAll(path.Base(folder), "-", " "))
			if folder == "." {
				title = "Docs"
			}
			text := fmt.Sprintf("---\ntitle: %s\ndescription: What is in here.\nweight: %d\n---\n\nChoose a page.\n", title, number)
			if err := s.write(s.source(path.Join(folder, s.tool.folderPage)), []byte(text)); err != nil {
				return err
			}
		}
	}
	return writePosts(ctx, s)
}

// A row is a record of about 400 bytes.
type row struct {
	ID     string `json:"id"`
	Title  string `json:"title"`
	Text   string `json:"text"`
	Ending string `json:"ending"`
}

func (s *site) rows() []row {
	rows := make([]row, s.posts)
	for i := range rows {
		p := s.post(i + 1)
		w := p.prose()
		rows[i] = row{path.Base(s.path(p.number)), w.heading(), w.sentence(30) + ", " + w.words(30) + ".", p.lastLine()}
	}
	return rows
}

func writeJSON(_ context.Context, s *site) error {
	data, err := json.MarshalIndent(s.rows(), "", "  ")
	return errors.Join(err, s.write("src/rows.json", data))
}

func writeCSV(_ context.Context, s *site) error {
	records := [][]string{{"id", "title", "text", "ending"}}
	for _, r := range s.rows() {
		records = append(records, []string{r.ID, r.Title, r.Text, r.Ending})
	}
	var b bytes.Buffer
	err := csv.NewWriter(&b).WriteAll(records)
	return errors.Join(err, s.write("src/rows.csv", b.Bytes()))
}
