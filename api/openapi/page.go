package openapi

import (
	"bytes"
	"embed"
	"encoding/json"
	"html/template"
	"regexp"
	"slices"
	"strings"
)

//go:embed page.html page.css
var pageFiles embed.FS

// page is what page.html shows.
type page struct {
	BaseURL, Introduction string
	Topics                []pageTopic
	Failures              map[int]failure
	Webhooks              map[string]webhook
	// Objects are the schemas that have fields. Simpler ones are shown where they are used.
	Objects map[string]pageObject
}

type pageTopic struct {
	Name, About string
	Operations  []pageOperation
}

type pageOperation struct {
	operation
	OtherPaths []string
	Parameters []row
	// Sends has an example of each schema that may be sent.
	Sends          object
	Access, Answer string
	Status         int
	Reply          object
	Failures       []int
}

type pageObject struct {
	About string
	Rows  []row
}

// row is a field or a parameter.
type row struct {
	Name, In, Type, About string
	// Object, if set, is the schema that Type links to.
	Object string
	// Depth counts the nameless objects around the field.
	Depth                 int
	Required, Conditional bool
	Limits                []string
}

func (s *source) page(baseURL string) ([]byte, error) {
	var schemas schemaSet
	if err := convert(s.schemas, &schemas); err != nil {
		return nil, err
	}
	shown := page{BaseURL: baseURL, Introduction: s.introduction, Failures: s.failures, Webhooks: s.webhooks, Objects: map[string]pageObject{}}
	for name, schema := range schemas {
		if schema.Properties != nil {
			shown.Objects[name] = pageObject{schema.Description, schemas.rows(0, schema)}
		}
	}
	for _, topic := range s.topics {
		section := pageTopic{Name: topic.Topic, About: topic.About}
		for _, operation := range topic.Operations {
			entry, err := s.pageOperation(operation, schemas)
			if err != nil {
				return nil, err
			}
			section.Operations = append(section.Operations, entry)
		}
		shown.Topics = append(shown.Topics, section)
	}

	functions := template.FuncMap{"prose": prose, "inline": inline, "json": prettyJSON, "lower": strings.ToLower}
	layout, err := template.New("page.html").Funcs(functions).ParseFS(pageFiles, "page.html", "page.css")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = layout.Execute(&text, shown)
	return text.Bytes(), err
}

func (s *source) pageOperation(o operation, schemas schemaSet) (pageOperation, error) {
	entry := pageOperation{operation: o, Sends: object{}, Status: o.status(), Failures: o.failures()}
	switch {
	case o.Scope == nil:
		entry.Access = "No token"
	case *o.Scope == "":
		entry.Access = "Any valid token"
	default:
		entry.Access = "A token with the scope `" + *o.Scope + "`"
	}
	for _, spelt := range o.spellings()[1:] {
		entry.OtherPaths = append(entry.OtherPaths, spelt.path)
	}
	for _, parameter := range s.parameters(o) {
		var read schema
		if err := convert(parameter.Schema, &read); err != nil {
			return entry, err
		}
		shown := schemas.row(&read)
		shown.Name, shown.In, shown.Required, shown.About = parameter.Name, parameter.In, parameter.Required, parameter.Description
		entry.Parameters = append(entry.Parameters, shown)
	}
	for _, name := range slices.Concat(o.Body, o.Signed) {
		entry.Sends[name] = s.examples[name]
	}
	if o.File == "" {
		entry.Answer, entry.Reply = o.dataSchema(), s.replyExample(o)
	}
	return entry, nil
}

func convert(from, to any) error {
	text, err := json.Marshal(from)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, to)
}

var (
	codeSpan   = regexp.MustCompile("`([^`]+)`")
	strongSpan = regexp.MustCompile(`\*\*([^*]+)\*\*`)
)

// inline shows the little Markdown that source/ uses within a line.
func inline(text string) template.HTML {
	escaped := codeSpan.ReplaceAllString(template.HTMLEscapeString(text), "<code>$1</code>")
	return template.HTML(strongSpan.ReplaceAllString(escaped, "<strong>$1</strong>"))
}

func prose(text string) (html template.HTML) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		if paragraph != "" {
			html += "<p>" + inline(paragraph) + "</p>"
		}
	}
	return html
}

func prettyJSON(value any) (string, error) {
	text, err := indented(value)
	return string(text), err
}
