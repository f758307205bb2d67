package pdf

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func element(tag atom.Atom, attributes ...html.Attribute) *html.Node {
	return &html.Node{Type: html.ElementNode, DataAtom: tag, Data: tag.String(), Attr: slices.Clone(attributes)}
}

func rename(node *html.Node, tag atom.Atom) { node.DataAtom, node.Data = tag, tag.String() }

func wrap(node *html.Node, tag atom.Atom) {
	wrapper := element(tag)
	node.Parent.InsertBefore(wrapper, node)
	wrapper.AppendChild(detach(node))
}

func detach(node *html.Node) *html.Node {
	if node.Parent != nil {
		node.Parent.RemoveChild(node)
	}
	return node
}

func clone(node *html.Node) *html.Node {
	twin := &html.Node{Type: node.Type, DataAtom: node.DataAtom, Data: node.Data, Namespace: node.Namespace, Attr: slices.Clone(node.Attr)}
	for child := range node.ChildNodes() {
		twin.AppendChild(clone(child))
	}
	return twin
}

// find lists the descendants with a tag, outer ones first.
func find(root *html.Node, tag atom.Atom) (found []*html.Node) {
	for node := range root.Descendants() {
		if node.DataAtom == tag {
			found = append(found, node)
		}
	}
	return found
}

func children(parent *html.Node, tags ...atom.Atom) []*html.Node {
	return slices.DeleteFunc(slices.Collect(parent.ChildNodes()), func(node *html.Node) bool { return !slices.Contains(tags, node.DataAtom) })
}

func attribute(node *html.Node, key string) (value string, set bool) {
	for _, attribute := range node.Attr {
		if attribute.Key == key {
			return attribute.Val, true
		}
	}
	return "", false
}

func takeAttribute(node *html.Node, key string) string {
	value, _ := attribute(node, key)
	node.Attr = slices.DeleteFunc(node.Attr, func(attribute html.Attribute) bool { return attribute.Key == key })
	return value
}

// addStyle gives way to the node's own style.
func addStyle(node *html.Node, style string) {
	if style != "" {
		own := takeAttribute(node, "style")
		node.Attr = append(node.Attr, html.Attribute{Key: "style", Val: style + ";" + own})
	}
}
