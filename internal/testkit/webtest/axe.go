package webtest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// axeSource reads axe-core from where .ci/run installs it.
func axeSource(t testing.TB) string {
	t.Helper()
	home, err := os.UserHomeDir()
	require.NoError(t, err)
	folder := filepath.Join(home, ".cache", "dohovir-test")
	source, err := os.ReadFile(filepath.Join(folder, "node_modules", "axe-core", "axe.min.js"))
	if err != nil {
		testenv.Missing(t, "no axe-core: run npm install --prefix "+folder+" axe-core")
	}
	return string(source)
}

// axeFindings runs axe's default rules, best practices among them. Preloading would fetch the stylesheet, which the content policy forbids.
func (b Browser) axeFindings(isDocument bool) (findings []string) {
	b.t.Helper()
	// A document is all content, with no menu to skip, so it needs no landmarks.
	script := fmt.Sprintf(`axe.run({preload: false, resultTypes: ["violations"], rules: {region: {enabled: %[1]t}, "landmark-one-main": {enabled: %[1]t}}})
		.then(({violations}) => violations.flatMap(rule => rule.nodes.map(node => rule.id + " at " + node.target + ": " + node.failureSummary)))`, !isDocument)
	b.Run(chromedp.Evaluate(script, &findings, func(p *runtime.EvaluateParams) *runtime.EvaluateParams { return p.WithAwaitPromise(true) }))
	return findings
}

// Findings are what axe says of the page at the address, which may be outside any site.
func (b Browser) Findings(address string) []string {
	b.t.Helper()
	b.Run(chromedp.Navigate(address), chromedp.Evaluate(axeSource(b.t), nil))
	return b.axeFindings(false)
}
