package web

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep/containers"
)

// refusers are the files whose refusals a page may show, less those in notOnPages. In kep every error is a signature's refusal.
var refusers = []string{
	"rules/*.go", "requests/*.go", "contracts/*.go", "dossiers/*.go", "documents/*.go", "once/*.go", "refusal/*.go",
	"kep/builtin.go", "kep/envelope.go", "kep/kep.go", "kep/path.go", "kep/revocation.go", "kep/signer.go", "kep/testauthority.go", "kep/timestamp.go",
	"kep/pki/hash.go", "kep/pki/key.go",
}

// notOnPages matches FILE:DECLARATION for what only a call to the API can meet.
var notOnPages = regexp.MustCompile(`_test\.go|/(private_\w+|contract_doctors|number)\.go`)

// said is a message as the code builds it, with X for what is known only at run time.
type said struct{ where, message string }

// sourceFolder has a package's constants and variables, for reading a message out of an expression.
type sourceFolder map[string]ast.Expr

var verb = regexp.MustCompile(`%(\[\d\])?[a-z]`)

func (folder sourceFolder) text(expression ast.Expr) string {
	switch e := expression.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil {
			return text
		}
	case *ast.BinaryExpr:
		return folder.text(e.X) + folder.text(e.Y)
	case *ast.Ident:
		if value, found := folder[e.Name]; found {
			return folder.text(value)
		}
	case *ast.CallExpr:
		if slices.Contains([]string{"fmt.Sprintf", "fmt.Errorf", "errors.New"}, nameOf(e.Fun)) {
			next := 0
			return verb.ReplaceAllStringFunc(folder.text(e.Args[0]), func(string) string {
				next = min(next+1, len(e.Args)-1)
				return folder.text(e.Args[next])
			})
		}
	}
	return "X"
}

func nameOf(expression ast.Expr) string {
	switch e := expression.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.StarExpr:
		return nameOf(e.X)
	case *ast.SelectorExpr:
		return nameOf(e.X) + "." + e.Sel.Name
	}
	return ""
}

var makesRefusal = regexp.MustCompile(`^(refusal\.)?(New|BadRequest|Unauthorized|Forbidden|NotFound|Conflict|Unprocessable|Invalid|Unavailable)$|[fF]aults\.Add$`)

func refusalsInSource(t *testing.T) (all []said) {
	files, folders := map[string]*ast.File{}, map[string]sourceFolder{}
	for _, pattern := range refusers {
		names, err := filepath.Glob("../" + pattern)
		require.NoError(t, err)
		require.NotEmpty(t, names, pattern)
		for _, name := range names {
			files[name], err = parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
			require.NoError(t, err)
			if folders[filepath.Dir(name)] == nil {
				folders[filepath.Dir(name)] = sourceFolder{}
			}
			for node := range ast.Preorder(files[name]) {
				if spec, isValue := node.(*ast.ValueSpec); isValue && len(spec.Values) == 1 {
					folders[filepath.Dir(name)][spec.Names[0].Name] = spec.Values[0]
				}
			}
		}
	}
	for name, file := range files {
		for _, declaration := range file.Decls {
			where := name + ":"
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
				if function.Recv != nil {
					where += nameOf(function.Recv.List[0].Type) + "."
				}
				where += function.Name.Name
			}
			if !notOnPages.MatchString(where) {
				all = append(all, folders[filepath.Dir(name)].refusalsIn(declaration, where)...)
			}
		}
	}
	return all
}

func (folder sourceFolder) refusalsIn(declaration ast.Decl, where string) (found []said) {
	for node := range ast.Preorder(declaration) {
		call, isCall := node.(*ast.CallExpr)
		switch {
		case !isCall || len(call.Args) == 0:
		case strings.Contains(where, "/kep/"):
			found = append(found, said{where, folder.text(call)})
		case makesRefusal.MatchString(nameOf(call.Fun)):
			found = append(found, said{where, folder.text(call.Args[len(call.Args)-1])})
		}
	}
	// These only pass on words that are found where they are written.
	return slices.DeleteFunc(found, func(s said) bool { return slices.Contains([]string{"X", "revoked", "Invalid signature: X"}, s.message) })
}

func TestEveryRefusalThatAPageCanShowIsWorded(t *testing.T) {
	all := refusalsInSource(t)
	require.Greater(t, len(all), 100, "the sources are no longer read rightly")
	for _, fault := range containers.Faults() {
		all = append(all, said{"containers", "Invalid signature: " + fault.Error()})
	}
	for _, refused := range all {
		for _, l := range locales() {
			worded := l.WordRefusal(refused.message)
			assert.False(t, worded == refused.message || strings.Contains(worded, "⟦"), "%s says %q, which has no wording in %s", refused.where, refused.message, l.tag)
		}
	}
}

func TestACertificatesFaultKeepsItsMomentInKyivTime(t *testing.T) {
	uk := locales()[0]
	assert.Contains(t, uk.WordRefusal("Invalid signature: the signer's certificate expired at 2026-06-30 22:05:00 UTC"), "Строк дії ключа минув 01.07.2026,\u00a001:05.")
	assert.Contains(t, uk.WordRefusal("Invalid signature: the time-stamp authority's certificate expired at 2026-06-30 22:05:00 UTC"), "Позначка часу")
	assert.Contains(t, uk.WordRefusal("Invalid signature: a CA certificate above the signer's certificate was revoked at 2026-06-30 22:05:00 UTC"), "надавача, який видав ключ")
}
