package pdf

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

var (
	unseen = []atom.Atom{atom.Script, atom.Template, atom.Link, atom.Meta, atom.Title, atom.Noscript}
	// The library draws these faithfully. Others, such as caption and pre, it sets in a font without Cyrillic, or drops.
	keptInline = []atom.Atom{atom.Span, atom.A, atom.B, atom.Strong, atom.I, atom.Em, atom.U, atom.S, atom.Del, atom.Small, atom.Sub, atom.Sup}
	keptBlocks = []atom.Atom{
		atom.Html, atom.Head, atom.Body, atom.Div, atom.P, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Ul, atom.Ol, atom.Li,
		atom.Hr, atom.Section, atom.Article, atom.Main, atom.Header, atom.Footer, atom.Blockquote,
		atom.Table, atom.Colgroup, atom.Col, atom.Thead, atom.Tbody, atom.Tfoot, atom.Tr, atom.Td, atom.Th,
	}
	otherBlocks = []atom.Atom{
		atom.Address, atom.Aside, atom.Caption, atom.Center, atom.Dd, atom.Details, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption,
		atom.Figure, atom.Form, atom.Legend, atom.Nav, atom.Pre, atom.Summary,
	}
	// usualStyles are what a browser gives to the tags that become a div.
	usualStyles = map[atom.Atom]string{atom.Caption: "text-align:center", atom.Center: "text-align:center", atom.Pre: "white-space:pre-line"}
)

// simplify rewrites a page, with the same text, in the part of HTML that the library lays out whole.
func simplify(page string, face typeface) (string, error) {
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		return "", err
	}
	simplifyChildren(root, face)
	for _, table := range find(root, atom.Table) {
		cutTable(table, face)
	}
	style := element(atom.Style)
	style.AppendChild(&html.Node{Type: html.TextNode, Data: overrideCSS})
	root.AppendChild(style)

	var out strings.Builder
	err = html.Render(&out, root)
	return out.String(), err
}

func simplifyChildren(parent *html.Node, face typeface) {
	for _, node := range slices.Collect(parent.ChildNodes()) {
		switch {
		case node.Type == html.TextNode:
			node.Data = face.printable(node.Data)
			if strings.TrimSpace(node.Data) == "" && isInline(node.PrevSibling) && isInline(node.NextSibling) {
				wrap(node, atom.Span) // Left bare, the space between two tags would end the line.
			}
		case isHidden(node) || slices.Contains(unseen, node.DataAtom):
			parent.RemoveChild(node)
		case node.DataAtom == atom.Br:
			wrap(node, atom.Span) // Left bare, it would add an empty line.
		case node.DataAtom == atom.Style && node.FirstChild != nil:
			node.FirstChild.Data = flowing(node.FirstChild.Data)
		case node.Type == html.ElementNode && !slices.Contains([]atom.Atom{atom.Style, atom.Img, atom.Svg}, node.DataAtom):
			simplifyChildren(node, face)
			simplifyElement(node)
		}
	}
}

func simplifyElement(node *html.Node) {
	addStyle(node, flowing(takeAttribute(node, "style")))
	if node.DataAtom == atom.Ol {
		keepNumbering(node)
	}
	if align, set := attribute(node, "align"); set && node.DataAtom != atom.Table {
		addStyle(node, "text-align:"+align)
	}
	holdsBlocks := slices.ContainsFunc(slices.Collect(node.ChildNodes()), func(child *html.Node) bool { return isBlock(child.DataAtom) })
	switch tag := node.DataAtom; {
	case slices.Contains(keptBlocks, tag) && (tag != atom.P || !holdsBlocks):
	case isBlock(tag) || holdsBlocks:
		addStyle(node, usualStyles[tag])
		rename(node, atom.Div)
	case !slices.Contains(keptInline, tag):
		rename(node, atom.Span)
	}
}

func isBlock(tag atom.Atom) bool {
	return slices.Contains(keptBlocks, tag) || slices.Contains(otherBlocks, tag)
}

func isInline(node *html.Node) bool {
	return node != nil && node.Type == html.ElementNode && !isBlock(node.DataAtom) && node.DataAtom != atom.Style && !slices.Contains(unseen, node.DataAtom)
}

var (
	displayNone = regexp.MustCompile(`(?i)display\s*:\s*none`)
	inlineBox   = regexp.MustCompile(`(?i)display\s*:\s*inline-[a-z]+`)
	sideBySide  = regexp.MustCompile(`(?i)display\s*:\s*(flex|grid|table[a-z-]*)`)
	unwrapped   = regexp.MustCompile(`(?i)white-space\s*:\s*nowrap`)
	asTyped     = regexp.MustCompile(`(?i)white-space\s*:\s*pre[a-z-]*`)
)

func isHidden(node *html.Node) bool {
	_, hidden := attribute(node, "hidden")
	style, _ := attribute(node, "style")
	return hidden || displayNone.MatchString(style)
}

// flowing replaces the styles under which text would not go on to the next line or page.
func flowing(css string) string {
	css = inlineBox.ReplaceAllString(css, "display:inline")
	css = sideBySide.ReplaceAllString(css, "display:block")
	css = unwrapped.ReplaceAllString(css, "white-space:normal")
	// Justified, each typed line would be stretched across the page.
	return asTyped.ReplaceAllString(css, "text-align:left;white-space:pre-line")
}

var listTypes = map[string]string{"a": "lower-alpha", "A": "upper-alpha", "i": "lower-roman", "I": "upper-roman"}

// keepNumbering restates the attributes that the library ignores, since clauses are cited by their numbers.
func keepNumbering(list *html.Node) {
	if style := listTypes[takeAttribute(list, "type")]; style != "" {
		addStyle(list, "list-style-type:"+style)
	}
	current := list
	for _, item := range children(list, atom.Li) {
		if value, set := attribute(item, "value"); set {
			next := element(atom.Ol, list.Attr...)
			takeAttribute(next, "start")
			next.Attr = append(next.Attr, html.Attribute{Key: "start", Val: value})
			list.Parent.InsertBefore(next, current.NextSibling)
			current = next
		}
		if current != list {
			current.AppendChild(detach(item))
		}
	}
}
