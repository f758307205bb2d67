package openapi

import (
	"bytes"
	"encoding/json"

	"go.yaml.in/yaml/v3"
)

// Files is the description in each of its forms.
type Files struct {
	JSON, YAML []byte
	// Page is HTML that needs no script and no other file.
	Page []byte
}

// Render describes the API at baseURL. Scopes has an entry, such as
// "GET /api/contracts/{id}", for each route that takes a token.
func Render(baseURL string, scopes map[string]string) (files Files, err error) {
	s, err := load(scopes)
	if err != nil {
		return files, err
	}
	if files.JSON, err = indented(s.document(baseURL)); err != nil {
		return files, err
	}
	if files.YAML, err = toYAML(files.JSON); err != nil {
		return files, err
	}
	files.Page, err = s.page(baseURL)
	return files, err
}

func indented(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	return text.Bytes(), err
}

// toYAML goes through nodes, which keep the order of keys.
func toYAML(document []byte) ([]byte, error) {
	var root yaml.Node
	if err := yaml.Unmarshal(document, &root); err != nil {
		return nil, err
	}
	dropJSONStyle(&root)
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := encoder.Encode(&root)
	return text.Bytes(), err
}

func dropJSONStyle(node *yaml.Node) {
	node.Style = 0
	for _, child := range node.Content {
		dropJSONStyle(child)
	}
}
