package evidence

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/models"
)

// Like the first sample, this one must never be remade. It is an amendment that the NHS began.
const amendmentPath, amendmentTrust = "testdata/format2/bundle.zip", "testdata/format2/trust"

func TestBundleOfFormatTwo(t *testing.T) {
	verify := func(files unpacked) *Report {
		report, err := verifyZip(t, files.pack(t), verifierTrusting(t, amendmentTrust, sampleTrust))
		require.NoError(t, err)
		return report
	}
	sample := unpack(t, amendmentPath)
	assert.Equal(t, 2, sample.manifest().Format)
	report := verify(sample)
	require.NoError(t, report.Err())
	assert.Len(t, report.Envelopes, 3)
	assert.Len(t, report.Proved, 2, "the contract and the certificates, and not the uploads")

	without := func(u unpacked, part string) {
		u.keepOnly(func(e models.AuditEntry) bool { return !strings.Contains(e.NewValues, hashOf(u[u.named(part)])) })
	}
	beganAs := func(u unpacked, was, forged string) {
		entries := u.entries()
		for i, entry := range entries {
			entries[i].OldValues = strings.Replace(entry.OldValues, `"`+was+`"`, `"`+forged+`"`, 1)
			entries[i].NewValues = strings.Replace(entry.NewValues, `"`+was+`"`, `"`+forged+`"`, 1)
		}
		u.rewriteHistory(entries)
	}
	for name, test := range map[string]struct {
		sample string
		forge  func(unpacked)
		want   string
	}{
		"no amendment":                 {amendmentPath, func(u unpacked) { without(u, "approved") }, "lacks the NHS's amendment"},
		"passed off as the provider's": {amendmentPath, func(u unpacked) { beganAs(u, "APPROVED", "NEW") }, "is not the NHS's word on request"},
		"an application hidden behind the NHS": {samplePath, func(u unpacked) {
			beganAs(u, "NEW", "APPROVED")
			without(u, "initial")
		}, "is not the NHS's amendment"},
	} {
		files := unpack(t, test.sample)
		test.forge(files)
		assert.ErrorContains(t, verify(files).Err(), test.want, name)
	}
}
