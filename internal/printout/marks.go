package printout

import (
	"fmt"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Mark warns that a text is not one that was signed. It goes on after rendering, so no template can leave it out.
type Mark struct {
	title, explanation string
}

// The marks.
var (
	Draft = Mark{"ПРОЄКТ", "Це не договір і не текст для підписання: умови ще можуть змінитися."}
	// Imported is for a contract that was concluded in another system.
	Imported = Mark{"НЕ Є ПІДПИСАНИМ ТЕКСТОМ", "Договір укладено поза цією системою. Цей текст складено за поточними даними реєстру, і сторони його не підписували."}
)

const markHTML = `<style>@page{@top-center{content:"%[1]s"}}</style>` +
	`<div role="note" lang="uk" style="margin:0 0 12pt;padding:6pt;border:2px solid #a00;color:#a00;background:#fff;text-align:center">` +
	`<b>%[1]s</b><br>%[2]s</div>`

// On puts the mark above everything that the page shows.
func (m Mark) On(page string) string {
	at := startOfBody(page)
	return page[:at] + fmt.Sprintf(markHTML, m.title, m.explanation) + page[at:]
}

// startOfBody also finds the place in a page that leaves out its body tag, or is only a fragment.
func startOfBody(page string) (offset int) {
	tokens := html.NewTokenizer(strings.NewReader(page))
	for inHeadElement := false; ; {
		kind := tokens.Next()
		size := len(tokens.Raw())
		token := tokens.Token()
		switch kind {
		case html.ErrorToken:
			return offset
		case html.TextToken:
			if !inHeadElement && strings.TrimSpace(token.Data) != "" {
				return offset
			}
		case html.EndTagToken:
			inHeadElement = false
		case html.StartTagToken, html.SelfClosingTagToken:
			switch token.DataAtom {
			case atom.Body:
				return offset + size
			case atom.Title, atom.Style, atom.Script, atom.Noscript:
				inHeadElement = true
			case atom.Html, atom.Head, atom.Meta, atom.Link, atom.Base:
			default:
				return offset
			}
		}
		offset += size
	}
}
