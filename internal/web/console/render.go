package console

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"html/template"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/dohovir/dohovir/models"
)

const noticeCookie = "dohovir_notice"

// parsePages gives each page of templates/ its own copy of templates/parts/.
func (l *locale) parsePages() map[string]*template.Template {
	parts := template.Must(template.New("").Funcs(template.FuncMap{
		"t": l.t, "lookup": l.lookup, "term": l.term, "reason": l.reason, "date": l.date, "day": l.day, "moment": l.moment,
		"number": l.number, "count": l.count, "money": l.money, "fileSize": l.fileSize,
		"asset": assetURL, "lower": strings.ToLower, "initials": initials,
	}).ParseFS(files, "templates/parts/*.html"))
	names, _ := fs.Glob(files, "templates/*.html")
	pages := map[string]*template.Template{}
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(parts.Clone()).ParseFS(files, name))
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
	Language, Section, Here, Person, Notice  string
	IsSandbox, ReadsRequests, ReadsContracts bool
	Page                                     any
}

// render builds the whole page first, so that a failure is an error page and not half of one.
func (v *visit) render(status int, name string, page any) error {
	section, _, _ := strings.Cut(strings.TrimPrefix(v.r.URL.Path, Path+"/"), "/")
	around := frame{
		Language: v.tag.String(), Section: section, Here: v.here(), IsSandbox: v.Sandbox != nil, Page: page,
		ReadsRequests: v.caller.HasScope(models.ScopeRequestRead), ReadsContracts: v.caller.HasScope(models.ScopeContractRead),
		Person: strings.TrimSpace(v.caller.Party.FirstName + " " + v.caller.Party.LastName),
	}
	if notice := v.cookie(noticeCookie); notice != "" {
		around.Notice = v.lookup("done." + notice)
		v.setCookie(noticeCookie, "", 0)
	}
	var html bytes.Buffer
	if err := v.pages[name].ExecuteTemplate(&html, "layout", around); err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.WriteHeader(status)
	_, err := html.WriteTo(v.w)
	return err
}

// announce has the next page say what was done.
func (v *visit) announce(notice string) { v.setCookie(noticeCookie, notice, time.Minute) }

// attach makes the answer a download, which a browser never runs.
func (v *visit) attach(name, contentType string) {
	v.w.Header().Set("Content-Type", contentType)
	v.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// assetsVersion changes with any asset, so that browsers may keep them for good.
var assetsVersion = sync.OnceValue(func() string {
	digest := sha256.New()
	names, _ := fs.Glob(files, "assets/*")
	for _, name := range names {
		content, _ := files.ReadFile(name)
		digest.Write(content)
	}
	return fmt.Sprintf("%.6x", digest.Sum(nil))
})

func assetURL(name string) string { return Path + "/assets/" + name + "?v=" + assetsVersion() }

func (v *visit) asset() error {
	name := v.r.PathValue("name")
	content, err := files.ReadFile("assets/" + name)
	if err != nil {
		return errNoSuchPage
	}
	if v.r.URL.Query().Get("v") == assetsVersion() {
		v.w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	http.ServeContent(v.w, v.r, name, time.Time{}, bytes.NewReader(content))
	return nil
}
