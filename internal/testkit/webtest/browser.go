package webtest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// Browser is headless Chromium. A script error or a breach of the content policy fails the test.
type Browser struct {
	t         *testing.T
	ctx       context.Context
	downloads string
}

func findBrowser(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testenv.Missing(t, "no Chromium on the PATH")
	return ""
}

func StartBrowser(t *testing.T) Browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU, chromedp.WindowSize(1280, 800), chromedp.WSURLReadTimeout(3*time.Minute),
		chromedp.Flag("accept-lang", "en"), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	b := Browser{t: t, downloads: t.TempDir()}
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx, chromedp.WithErrorf(func(string, ...any) {}), chromedp.WithBrowserOption(chromedp.WithDialTimeout(time.Minute)))
	t.Cleanup(cancel)
	chromedp.ListenTarget(b.ctx, func(event any) {
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			t.Errorf("a script failed: %v", event.ExceptionDetails)
		case *cdplog.EventEntryAdded:
			if event.Entry.Source == cdplog.SourceSecurity {
				t.Errorf("the browser objects: %s", event.Entry.Text)
			}
		}
	})
	b.Run(cdpbrowser.SetDownloadBehavior(cdpbrowser.SetDownloadBehaviorBehaviorAllow).WithDownloadPath(b.downloads))
	return b
}

func (b Browser) Run(actions ...chromedp.Action) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Run(b.ctx, actions...))
}

func Evaluate[T any](b Browser, script string, arguments ...any) (result T) {
	b.t.Helper()
	b.Run(chromedp.Evaluate(fmt.Sprintf(script, arguments...), &result))
	return result
}

// Press clicks what must be on the page already, so that a missing button fails at once.
func (b Browser) Press(selector string) chromedp.Action {
	b.t.Helper()
	require.True(b.t, Evaluate[bool](b, `!!document.querySelector(%q)`, selector), "no %s in: %s", selector, b.Text("body"))
	return chromedp.Click(selector, chromedp.ByQuery)
}

// Follow clicks and waits for the next page.
func (b Browser) Follow(selector string) {
	b.t.Helper()
	_, err := chromedp.RunResponse(b.ctx, b.Press(selector))
	require.NoError(b.t, err)
}

func (b Browser) Text(selector string) string {
	b.t.Helper()
	return Evaluate[string](b, `document.querySelector(%q)?.innerText ?? ""`, selector)
}

func (b Browser) Fill(id, value string) {
	b.t.Helper()
	require.Equal(b.t, value, Evaluate[string](b, `{ const field = document.getElementById(%q); field.value = %q; field.value }`, id, value))
}

func (b Browser) Download(selector, name string) (content []byte) {
	b.t.Helper()
	b.Run(b.Press(selector))
	require.Eventually(b.t, func() bool {
		content, _ = os.ReadFile(filepath.Join(b.downloads, name))
		return len(content) > 0
	}, 2*time.Minute, 50*time.Millisecond)
	return content
}

// Choose puts files in the signing step's control.
func (b Browser) Choose(files ...[]byte) {
	b.t.Helper()
	var paths []string
	for _, file := range files {
		path := filepath.Join(b.t.TempDir(), "signed.p7s")
		require.NoError(b.t, os.WriteFile(path, file, 0o600))
		paths = append(paths, path)
	}
	b.Run(chromedp.SetUploadFiles("#signed_content", paths, chromedp.ByQuery))
}
