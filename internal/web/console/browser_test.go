package console_test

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
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

// browser is headless Chromium. A script error or a breach of the content policy fails the test.
type browser struct {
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

func startBrowser(t *testing.T) browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU, chromedp.WindowSize(1280, 800), chromedp.WSURLReadTimeout(3*time.Minute),
		chromedp.Flag("accept-lang", "en"), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	b := browser{t: t, downloads: t.TempDir()}
	ctx, cancel := context.WithTimeout(context.Background(), 15*time.Minute)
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
	b.run(cdpbrowser.SetDownloadBehavior(cdpbrowser.SetDownloadBehaviorBehaviorAllow).WithDownloadPath(b.downloads))
	return b
}

func (b browser) run(actions ...chromedp.Action) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Run(b.ctx, actions...))
}

func evaluate[T any](b browser, script string, arguments ...any) (result T) {
	b.t.Helper()
	b.run(chromedp.Evaluate(fmt.Sprintf(script, arguments...), &result))
	return result
}

// press clicks what must be on the page already, so that a missing button fails at once.
func (b browser) press(selector string) chromedp.Action {
	b.t.Helper()
	require.True(b.t, evaluate[bool](b, `!!document.querySelector(%q)`, selector), "no %s in: %s", selector, b.text("body"))
	return chromedp.Click(selector, chromedp.ByQuery)
}

// follow clicks and waits for the next page.
func (b browser) follow(selector string) {
	b.t.Helper()
	_, err := chromedp.RunResponse(b.ctx, b.press(selector))
	require.NoError(b.t, err)
}

func (b browser) text(selector string) string {
	b.t.Helper()
	return evaluate[string](b, `document.querySelector(%q)?.innerText ?? ""`, selector)
}

func (b browser) fill(id, value string) {
	b.t.Helper()
	require.Equal(b.t, value, evaluate[string](b, `{ const field = document.getElementById(%q); field.value = %q; field.value }`, id, value))
}

func (b browser) download(selector, name string) (content []byte) {
	b.t.Helper()
	b.run(b.press(selector))
	require.Eventually(b.t, func() bool {
		content, _ = os.ReadFile(filepath.Join(b.downloads, name))
		return len(content) > 0
	}, 2*time.Minute, 50*time.Millisecond)
	return content
}

func (b browser) choose(file []byte) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), "signed.p7s")
	require.NoError(b.t, os.WriteFile(path, file, 0o600))
	b.run(chromedp.SetUploadFiles("#signed_content", []string{path}, chromedp.ByQuery))
}

func TestADaysWorkInABrowser(t *testing.T) {
	t.Parallel()
	s, b := startSite(t), startBrowser(t)
	wanted := s.NewClinic().NewRequest().Reach(models.RequestNew)
	unwanted := s.NewPharmacy().NewRequest().Reach(models.RequestNew)
	contract := s.NewPharmacy().NewContract()

	// A visitor signs in by name, and arrives where they were going.
	b.run(chromedp.Navigate(s.URL + "/console/requests?status=NEW"))
	b.follow(`[name="person"]`)
	assert.Equal(t, "?status=NEW", evaluate[string](b, `location.search`))
	b.run(b.press("#tick-all"))
	b.follow("#assign")
	assert.Contains(t, b.text("main"), "Nothing found", "neither request is new any more")

	b.run(chromedp.Navigate(s.URL + pathOf(wanted)))
	b.follow("#edit-terms")
	b.fill("nhs_signer_id", s.Official.Employee.ID.String())
	b.fill("nhs_signer_base", "на підставі наказу № 7")
	b.fill("nhs_payment_method", "BACKWARD")
	b.fill("issue_city", "Київ")
	b.fill("nhs_contract_price", "-5")
	b.follow("#save")
	assert.Equal(t, "The price cannot be negative.", b.text("#nhs_contract_price-note"))
	b.fill("nhs_contract_price", "1 250 000,50")
	b.follow("#save")
	b.follow("#approve")
	b.follow("#test-key")
	assert.Equal(t, "The request is approved.", b.text(".notice"))

	wanted.Do(models.ActionApproveMSP).OK()
	b.run(chromedp.Reload())
	b.follow("#sign")
	details := b.download("#download", "sign-"+wanted.ID.String()+".json")
	b.choose(s.Sign(s.Stamp, s.Official.Sign(details)))
	b.follow("#submit")
	assert.Equal(t, "Signed by NHS", b.text("#standing"))
	signed := wanted.Details()
	assert.Equal(t, models.RequestNHSSigned, signed.Status)
	assert.Equal(t, "1250000.5", signed.NHSContractPrice.String())
	assert.Equal(t, "на підставі наказу № 7", signed.NHSSignerBase)

	b.run(chromedp.Navigate(s.URL + pathOf(unwanted)))
	b.follow("#decline")
	b.fill("status_reason", "Бракує ліцензії")
	b.choose(s.Official.Sign(b.download("#download", "decline-"+unwanted.ID.String()+".json")))
	b.follow("#submit")
	declined := unwanted.Details()
	assert.Equal(t, models.RequestDeclined, declined.Status)
	assert.Equal(t, "Бракує ліцензії", declined.StatusReason)

	b.follow(`.sections [href="/console/contracts"]`)
	b.fill("q", contract.ContractNumber)
	b.follow("#find")
	assert.Equal(t, "?q="+contract.ContractNumber, evaluate[string](b, `location.search`))
	b.follow("td.lead a")
	b.follow("#terminate")
	b.fill("status_reason", "За згодою сторін")
	b.follow("#confirm")
	assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contracts WHERE id = $1 AND status = 'TERMINATED' AND status_reason = 'За згодою сторін'`, contract.ID))

	b.follow("#language")
	assert.Equal(t, "Припинений", b.text("#standing"))
	b.follow("#sign-out")
	b.run(chromedp.Navigate(s.URL + "/console/"))
	assert.Equal(t, "Вхід", b.text("h1"))
}
