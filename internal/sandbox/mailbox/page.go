package mailbox

import (
	_ "embed"
	"html/template"
	"net/http"
	"slices"
	"strings"
)

//go:embed page.html
var pageSource string

var page = template.Must(template.New("mail").Funcs(template.FuncMap{"lines": strings.Lines, "hasPrefix": strings.HasPrefix, "trim": strings.TrimSpace}).Parse(pageSource))

// Handler shows the messages, newest first. Lines that lead into publicURL become links.
func (b *Box) Handler(publicURL string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		messages := b.Messages()
		slices.Reverse(messages)
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
		w.Header().Set("Cache-Control", "no-store")
		// It fails only if the browser has left.
		_ = page.Execute(w, struct {
			Site     string
			Messages []Message
		}{publicURL + "/", messages})
	})
}
