// Package pdftest reads PDFs with Poppler, which has no code in common with what writes them.
package pdftest

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// picturesVariable names a folder in which each PDF that a test reads is left, to be looked at.
const picturesVariable = "DOHOVIR_TEST_SCREENSHOTS"

// Pages gives the text that can be seen on each page, in the order in which it is drawn, with single spaces.
func Pages(t testing.TB, file []byte) []string {
	t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		testenv.Missing(t, "pdftotext is not installed (Debian: poppler-utils)")
	}
	if folder := os.Getenv(picturesVariable); folder != "" {
		require.NoError(t, os.WriteFile(filepath.Join(folder, strings.ReplaceAll(t.Name(), "/", "-")+".pdf"), file, 0o600))
	}
	var complaints bytes.Buffer
	command := exec.Command("pdftotext", "-raw", "-enc", "UTF-8", "-", "-")
	command.Stdin, command.Stderr = bytes.NewReader(file), &complaints
	text, err := command.Output()
	require.NoError(t, err, complaints.String())
	require.Empty(t, complaints.String())

	pages := strings.Split(strings.TrimSuffix(string(text), "\f"), "\f")
	for i, page := range pages {
		pages[i] = strings.Join(strings.Fields(page), " ")
	}
	return pages
}

// Letters joins pages without their footers and without spaces, which depend on where lines end.
func Letters(pages []string, footer string) string {
	numbered := regexp.MustCompile(regexp.QuoteMeta(unspaced(footer)) + `Сторінка\d+з\d+$`)
	var letters strings.Builder
	for _, page := range pages {
		letters.WriteString(numbered.ReplaceAllString(unspaced(page), ""))
	}
	return letters.String()
}

// LettersOf is what Letters must give for an HTML page.
func LettersOf(t testing.TB, page string) string {
	t.Helper()
	root, err := html.Parse(strings.NewReader(page))
	require.NoError(t, err)
	var text strings.Builder
	for node := range root.Descendants() {
		if node.Type == html.TextNode && node.Parent.DataAtom != atom.Style && node.Parent.DataAtom != atom.Title {
			text.WriteString(node.Data)
		}
	}
	return unspaced(text.String())
}

func unspaced(text string) string { return strings.Join(strings.Fields(text), "") }
