package web

import (
	"bytes"
	"fmt"
	"html/template"
	"mime"
	"path"
	"strings"
	"time"

	"github.com/google/uuid"
)

const noticeCookie = "dohovir_notice"

// parsePages gives each page of templates/ its own copy of templates/parts/.
func (s *Site) parsePages(l *Locale) map[string]*template.Template {
	parts := template.New("").Funcs(template.FuncMap{
		"t": l.T, "lookup": l.Lookup, "term": l.Term, "reason": l.Reason, "date": l.Date, "day": l.Day, "moment": l.Moment,
		"number": l.Number, "integer": l.Integer, "count": l.Count, "money": l.Money, "fileSize": l.FileSize,
		"lower": strings.ToLower, "initials": initials, "typedDay": typedDay,
		"root":  func() string { return s.Root },
		"asset": func(name string) string { return s.Root + "/assets/" + name + "?v=" + s.assetsVersion() },
	})
	for folder, name := range s.glob("templates/parts/*.html") {
		template.Must(parts.ParseFS(folder, name))
	}
	pages := map[string]*template.Template{}
	for folder, name := range s.glob("templates/*.html") {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(parts.Clone()).ParseFS(folder, name))
	}
	return pages
}

// initials shortens a full name to fit a list: Прикладенко Т. Т.
func initials(name string) string {
	words := strings.Fields(name)
	for i := 1; i < len(words); i++ {
		words[i] = fmt.Sprintf("%.1s.", words[i])
	}
	return strings.Join(words, "\u00a0")
}

// frame is what the layout shows around a page.
type frame struct {
	Language, Section, Here, Person, Notice string
	IsSandbox                               bool
	OtherSide                               string
	Menu                                    []MenuItem
	Page                                    any
}

// Render builds the whole page first, so that a failure is an error page and not half of one.
func (v *Visit) Render(status int, name string, page any) error {
	section, _, _ := strings.Cut(strings.TrimPrefix(v.R.URL.Path, v.Root+"/"), "/")
	around := frame{
		Language: v.tag.String(), Section: section, Here: v.here(), IsSandbox: v.Sandbox != nil, Page: page,
		Person: strings.TrimSpace(v.Caller.Party.FirstName + " " + v.Caller.Party.LastName),
	}
	if around.OtherSide = v.OtherSide; v.OtherSide != "" {
		around.OtherSide += "/"
		if v.ID != uuid.Nil && (section == "requests" || section == "contracts") {
			around.OtherSide += section + "/" + v.ID.String()
		}
	}
	for _, item := range v.Menu {
		if item.Scope == AnyCaller || v.Caller.HasScope(item.Scope) {
			around.Menu = append(around.Menu, item)
		}
	}
	if notice := v.cookie(noticeCookie); notice != "" {
		around.Notice = v.Lookup("done." + notice)
		v.setCookie(noticeCookie, "", 0)
	}
	var html bytes.Buffer
	if err := v.pages[name].ExecuteTemplate(&html, "layout", around); err != nil {
		return err
	}
	v.W.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.W.WriteHeader(status)
	_, err := html.WriteTo(v.W)
	return err
}

// Announce has the next page say what was done.
func (v *Visit) Announce(notice string) { v.setCookie(noticeCookie, notice, time.Minute) }

// Attach makes the answer a download, which a browser never runs.
func (v *Visit) Attach(name, contentType string) {
	v.W.Header().Set("Content-Type", contentType)
	v.W.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}
