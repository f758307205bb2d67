package shape

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/shopspring/decimal"

	"github.com/dohovir/dohovir/internal/refusal"
)

// Exact arithmetic on a number like 1e999999999 would take all our memory.
const (
	maxNumberLength = 40
	maxExponent     = 20
)

// fullArrays times Limits.Items is the most values in one document. Each takes far more memory than its text.
const fullArrays = 100

// trim drops what editors and signing tools add around JSON.
func trim(data []byte) []byte {
	return bytes.TrimRight(bytes.TrimPrefix(data, []byte("\xEF\xBB\xBF")), "\x00 \t\r\n")
}

func (l Limits) parse(data []byte, malformed *refusal.Error) (Document, error) {
	data = trim(data)
	looksUTF16 := bytes.IndexByte(data[:min(len(data), 2)], 0) >= 0
	if looksUTF16 || !utf8.Valid(data) {
		return Document{}, refusal.Invalid("$", "The JSON is not encoded in UTF-8")
	}
	p := parser{limits: l, tokens: jsontext.NewDecoder(bytes.NewBuffer(data), jsontext.AllowDuplicateNames(true))}
	root, err := p.value()
	if _, refused := refusal.From(err); refused {
		return Document{}, err
	}
	if err != nil {
		return Document{}, malformed
	}
	if _, err := p.tokens.ReadToken(); !errors.Is(err, io.EOF) {
		return Document{}, malformed
	}
	return Document{root: root}, nil
}

// parser builds the tree itself so that it can stop at a limit and say where.
type parser struct {
	limits Limits
	tokens *jsontext.Decoder
	path   []string
	values int
}

func (p *parser) value() (any, error) {
	token, err := p.tokens.ReadToken()
	if err != nil {
		return nil, err
	}
	// Dividing, since multiplying a very high limit would overflow.
	if p.values++; (p.values-1)/fullArrays >= p.limits.Items {
		return nil, p.refuse("The JSON has more values than the limit of %d", fullArrays*p.limits.Items)
	}
	kind := token.Kind()
	if (kind == '{' || kind == '[') && len(p.path) >= p.limits.Depth {
		return nil, p.refuse("The JSON is nested deeper than the limit of %d levels", p.limits.Depth)
	}
	switch kind {
	case '{':
		return p.object()
	case '[':
		return p.array()
	case '"':
		return p.text(token)
	case '0':
		return p.number(token.String())
	case 'n':
		return nil, nil
	default:
		return token.Bool(), nil
	}
}

func (p *parser) object() (any, error) {
	object := map[string]any{}
	for p.tokens.PeekKind() != '}' {
		token, err := p.tokens.ReadToken()
		if err != nil {
			return nil, err
		}
		key, err := p.text(token)
		if err != nil {
			return nil, err
		}
		if len(object) == p.limits.Items {
			return nil, p.refuse("The object has more keys than the limit of %d", p.limits.Items)
		}
		p.path = append(p.path, shorten(key))
		if _, repeated := object[key]; repeated {
			return nil, p.refuse("The key %q is repeated", shorten(key))
		}
		if object[key], err = p.value(); err != nil {
			return nil, err
		}
		p.path = p.path[:len(p.path)-1]
	}
	_, err := p.tokens.ReadToken()
	return object, err
}

func (p *parser) array() (any, error) {
	array := []any{}
	for p.tokens.PeekKind() != ']' {
		if len(array) == p.limits.Items {
			return nil, p.refuse("The array has more items than the limit of %d", p.limits.Items)
		}
		p.path = append(p.path, "["+strconv.Itoa(len(array))+"]")
		item, err := p.value()
		if err != nil {
			return nil, err
		}
		array = append(array, item)
		p.path = p.path[:len(p.path)-1]
	}
	_, err := p.tokens.ReadToken()
	return array, err
}

func (p *parser) text(token jsontext.Token) (string, error) {
	text := token.String()
	if strings.IndexByte(text, 0) >= 0 {
		return "", p.refuse("Text may not contain the NUL character")
	}
	return text, nil
}

func (p *parser) number(literal string) (any, error) {
	tooLarge := len(literal) > maxNumberLength
	if at := strings.IndexAny(literal, "eE"); at >= 0 {
		exponent, err := strconv.Atoi(literal[at+1:])
		tooLarge = tooLarge || err != nil || exponent > maxExponent || exponent < -maxExponent
	}
	// Replies write a number out in full, and must pass here again when they come back signed.
	if tooLarge || len(decimal.RequireFromString(literal).String()) > maxNumberLength {
		return nil, p.refuse("The number is over the limit of %d characters or has an exponent beyond %d", maxNumberLength, maxExponent)
	}
	return json.Number(literal), nil
}

func (p *parser) refuse(format string, args ...any) error {
	return refusal.Invalid(strings.Join(append([]string{"$"}, p.path...), "."), fmt.Sprintf(format, args...))
}

// shorten keeps a client's own text from filling the reply that quotes it.
func shorten(text string) string {
	const keep = 100
	if len(text) <= keep {
		return text
	}
	return strings.ToValidUTF8(text[:keep], "") + "…"
}
