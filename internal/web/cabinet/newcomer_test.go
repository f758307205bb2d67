package cabinet_test

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
)

// The newcomer opens the one address that `make run` prints, and from there only clicks and types.
func TestANewcomerMakesTwoContractsInABrowser(t *testing.T) {
	t.Parallel()
	pdftotext, b := testenv.Program(t, "pdftotext"), webtest.StartBrowser(t)
	start := regexp.MustCompile(`Start here: (\S+)\s+Sign in as (.+») or (.+»)`).FindStringSubmatch(testenv.RunSandbox(t, t.TempDir()))
	require.NotNil(t, start)
	scan := filepath.Join(t.TempDir(), "статут.pdf")
	require.NoError(t, os.WriteFile(scan, world.PDF, 0o600))

	signIn := func(name string) {
		b.Follow(`[name="person"][value="` + webtest.Evaluate[string](b, `[...document.querySelectorAll("[name=person]")].find(b => b.innerText.includes(%q)).value`, name) + `"]`)
	}
	choose := func(id, label string) {
		b.Fill(id, webtest.Evaluate[string](b, `[...document.getElementById(%q).options].find(o => o.value && o.text.includes(%q)).value`, id, label))
	}
	b.Run(chromedp.Navigate(start[1]))
	for i, provider := range []struct{ name, offer string }{{start[2], "#CAPITATION-PMD_1"}, {start[3], "#REIMBURSEMENT-PMD_1"}} {
		isClinic := i == 0
		signIn(provider.name)
		b.Follow("#apply")
		b.Follow(provider.offer)
		b.Fill("contractor_base", "на підставі статуту")
		b.Fill("payer_account", world.Payment.PayerAccount)
		if isClinic {
			b.Run(chromedp.SetUploadFiles("#statute", []string{scan}, chromedp.ByQuery))
			b.Follow("#check")
			require.Equal(t, "Additional document: Add the file.", b.Text(".faults"))
			b.Run(chromedp.SetUploadFiles("#additional_document", []string{scan}, chromedp.ByQuery))
		}
		b.Follow("#check")
		b.Follow("#test-key")
		require.Equal(t, "The NHS’s move", b.Text("#move h2"))

		b.Follow("#other-side")
		if isClinic {
			signIn("Службовенко")
		}
		choose("employee_id", "Службовенко")
		b.Follow("#assign")
		b.Follow("#edit-terms")
		choose("nhs_signer_id", "Службовенко")
		choose("nhs_payment_method", "In arrears")
		b.Fill("nhs_signer_base", "на підставі наказу")
		b.Fill("issue_city", "Київ")
		if isClinic {
			b.Fill("nhs_contract_price", "1 250 000,50")
		}
		for _, button := range []string{"#save", "#approve", "#test-key", "#other-side", ".brand", "#yours a", "#accept", "#confirm",
			"#other-side", "#sign", "#test-key", "#other-side", "#sign", "#test-key", "#contract"} {
			b.Follow(button)
		}
		require.Equal(t, "Active", b.Text("#standing"))

		reader := exec.CommandContext(t.Context(), pdftotext, "-", "-")
		reader.Stdin = strings.NewReader(string(b.Download("#pdf", "contract-"+path.Base(webtest.Evaluate[string](b, `location.pathname`))+".pdf")))
		text, err := reader.Output()
		require.NoError(t, err)
		assert.Contains(t, strings.Join(strings.Fields(string(text)), " "), provider.name)
		assert.Contains(t, string(text), b.Text(".about dd"), "the contract's number")

		if !isClinic {
			b.Follow(".turn-on")
			b.Run(b.Press(".box input"))
			b.Follow("#test-key")
			assert.Contains(t, b.Text("#programs"), "On in 1 outlet")
		}
		b.Follow("#sign-out")
	}
}
