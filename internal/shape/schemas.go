package shape

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"sync"
	"time"

	strictjson "github.com/go-json-experiment/json"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/models"
)

//go:embed bodies/*.yaml
var bodyFiles embed.FS

// Schemas returns every schema by name. They refer to each other as
// #/components/schemas/Name, so they fit an OpenAPI document as they are.
func Schemas() (map[string]any, error) {
	names, err := fs.Glob(bodyFiles, "bodies/*.yaml")
	if err != nil {
		return nil, err
	}
	schemas := map[string]any{}
	for _, name := range names {
		file, err := readSchemas(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		maps.Copy(schemas, file)
	}
	return schemas, nil
}

func readSchemas(name string) (map[string]any, error) {
	text, err := bodyFiles.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if text, err = yaml.YAMLToJSON(text); err != nil {
		return nil, err
	}
	tree, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	schemas, _ := tree.(map[string]any)
	return schemas, err
}

const formatDate = "iso-date"

var compiled = sync.OnceValues(func() (map[Schema]*jsonschema.Schema, error) {
	schemas, err := Schemas()
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	compiler.RegisterFormat(&jsonschema.Format{Name: formatDate, Validate: checkDate})
	compiler.RegisterFormat(&jsonschema.Format{Name: "date-time", Validate: checkInstant})
	const location = "urn:dohovir:bodies"
	if err := compiler.AddResource(location, map[string]any{"components": map[string]any{"schemas": schemas}}); err != nil {
		return nil, err
	}
	ready := map[Schema]*jsonschema.Schema{}
	for name := range schemas {
		if ready[Schema(name)], err = compiler.Compile(location + "#/components/schemas/" + name); err != nil {
			return nil, err
		}
	}
	return ready, nil
})

func checkDate(value any) (err error) {
	if text, isText := value.(string); isText {
		_, err = models.ParseDate(text)
	}
	return err
}

// checkInstant is stricter than the library's own check, which admits leap seconds and years that we could not read or write back.
func checkInstant(value any) error {
	if _, isText := value.(string); !isText {
		return nil
	}
	var instant time.Time
	quoted, err := json.Marshal(value)
	if err == nil {
		err = strictjson.Unmarshal(quoted, &instant)
	}
	if year := instant.UTC().Year(); err == nil && (year < 2 || year > 9998) {
		return errors.New("the year is out of range")
	}
	return err
}
