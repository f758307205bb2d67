package evidence

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/models"
)

func TestBundleOfFormatOneStillVerifies(t *testing.T) {
	packed, err := os.ReadFile(samplePath)
	require.NoError(t, err)
	report, err := verifyZip(t, packed, verifierTrusting(t, sampleTrust))
	require.NoError(t, err)
	require.NoError(t, report.Err())
	assert.Len(t, report.Envelopes, 4)
	assert.Len(t, report.Proved, 4, "the contract, the certificates and both uploads")
	assert.NotContains(t, strings.Join(report.NotProved, " "), "revoked")
}

func TestBundleUnpackedAndZippedAgainStillVerifies(t *testing.T) {
	inFolder := unpacked{"bundle/": nil, "bundle/documents/": nil}
	for name, content := range unpackSample(t) {
		inFolder["bundle/"+name] = content
	}
	assert.NoError(t, inFolder.verify(t).Err())
}

func TestRootsInTheBundleAreNotTrusted(t *testing.T) {
	files := unpackSample(t)
	held := t.TempDir()
	for name, content := range files {
		if base, isCertificate := strings.CutPrefix(name, "certificates/"); isCertificate {
			require.NoError(t, os.WriteFile(held+"/"+base, content, 0o600))
		}
	}
	report, err := verifyZip(t, files.pack(t), verifierTrusting(t, held))
	require.NoError(t, err)
	require.NoError(t, report.Err(), "the bundle does hold its roots")

	other, err := testca.Open(t.TempDir())
	require.NoError(t, err)
	for _, folders := range [][]string{nil, {other.TrustDir()}} {
		report, err := verifyZip(t, files.pack(t), verifierTrusting(t, folders...))
		require.NoError(t, err)
		assert.ErrorContains(t, report.Err(), "is not validly signed")
		assert.Len(t, report.Faults, 4)
		assert.Empty(t, report.Proved)
	}
}

func TestEveryChangedMissingOrAddedFileIsNamed(t *testing.T) {
	sample := unpackSample(t)
	for _, manifestToo := range []bool{false, true} {
		check := func(name, problem string, tamper func(unpacked)) {
			files := maps.Clone(sample)
			tamper(files)
			if manifestToo {
				files.rewriteManifest()
			}
			faults := files.verify(t).Faults
			if assert.NotEmpty(t, faults, name) {
				assert.Contains(t, faults[0].File, strings.TrimSuffix(name[strings.Index(name, "/")+1:], ".cer")[:8], faults)
				assert.Contains(t, faults[0].Problem, problem, name)
			}
		}
		for _, name := range slices.DeleteFunc(sample.names(), func(name string) bool { return name == manifestFile }) {
			check(name, "was changed", func(files unpacked) {
				files[name] = slices.Clone(files[name])
				files[name][len(files[name])/2] ^= 1
			})
			check(name, problemMissing, func(files unpacked) { delete(files, name) })
		}
		check("documents/annex.pdf", problemAdded, func(files unpacked) { files["documents/annex.pdf"] = []byte("annex") })
	}
}

func TestRewritingTheHistoryTooDoesNotPass(t *testing.T) {
	const otherID = `"00000000-0000-4000-8000-000000000009"`
	restating := func(kind models.RecordType, field, value string) func(unpacked) {
		return func(u unpacked) { u.restate(kind, field, value) }
	}
	without := func(part string) func(unpacked) {
		return func(u unpacked) {
			u.keepOnly(func(e models.AuditEntry) bool {
				return e.RecordType != models.RecordDocument || !strings.Contains(e.NewValues, hashOf(u[u.named(part)]))
			})
		}
	}
	for name, test := range map[string]struct {
		forge func(unpacked)
		want  string
	}{
		"price":            {restating(models.RecordContract, "nhs_contract_price", "1"), "in nhs_contract_price"},
		"huge price":       {restating(models.RecordContract, "nhs_contract_price", "1e999999999"), "in nhs_contract_price"},
		"account":          {restating(models.RecordContract, "contractor_payment_details", `{"payer_account": "UA1"}`), "in contractor_payment_details"},
		"end":              {restating(models.RecordContract, "end_date", `"2099-01-01"`), "in end_date"},
		"request":          {restating(models.RecordContract, "contract_request_id", otherID), "in contract_request_id"},
		"external":         {restating(models.RecordContract, "external_contractors", `[{"legal_entity_id": `+otherID+`}]`), "in external_contractors"},
		"division":         {restating(models.RecordDivision, "division_id", otherID), "in contractor_divisions"},
		"dormant division": {restating(models.RecordDivision, "is_active", "false"), "in contractor_divisions"},
		"workload":         {restating(models.RecordDoctor, "staff_units", "9"), "in contractor_employee_divisions"},
		"price, later":     {func(u unpacked) { u.changeLater(`{"nhs_contract_price": 1}`) }, "in nhs_contract_price"},
		"signers":          {restating(models.RecordDocument, "signers", "null"), "has other signers than the history says"},
		"signed upload":    {restating(models.RecordDocument, "signers", `[{"common_name": "X"}]`), "is not one that Dohovir writes"},
		"upload":           {func(u unpacked) { u.swap(u.named("statute"), []byte("another statute")) }, "does not have the MD5 that the contractor signed"},
		"no upload":        {without("statute"), "whose MD5 the contractor signed"},
		"no application":   {without("initial"), "lacks the application"},
		"only the NHS":     {without("signed_content"), "lacks the NHS's signature and stamp or the contractor's signature"},
		"signed text": {func(u unpacked) {
			name := u.named("signed_content")
			u.swap(name, bytes.Replace(u[name], []byte("CAPITATION"), []byte("CAPITATIOM"), 1))
		}, "the content is not what was signed"},
		"party": {func(u unpacked) {
			u.rewriteManifest(func(m *manifest) { m.Contractor.Name = "Інша" })
			u.rewriteHistory(u.entries())
		}, "manifest.json names other parties"},
		"passed off as imported": {func(u unpacked) {
			u.keepOnly(func(e models.AuditEntry) bool { return e.RecordType == models.RecordContract })
		}, ErrUnsigned.Error()},
	} {
		t.Run(name, func(t *testing.T) {
			files := unpackSample(t)
			test.forge(files)
			report := files.verify(t)
			assert.ErrorContains(t, report.Err(), test.want)
			assert.Empty(t, report.Proved)
		})
	}
}

func TestWhatOnlyTheHistorySaysIsNotCalledProved(t *testing.T) {
	files := unpackSample(t)
	files.changeLater(`{"end_date": "2099-01-01"}`)
	files.restate(models.RecordDocument, "proofs", "null")
	files.keepOnly(func(models.AuditEntry) bool { return true })
	report := files.verify(t)
	require.NoError(t, report.Err())
	notProved := strings.Join(report.NotProved, "\n")
	assert.Contains(t, notProved, "The end date 2099-01-01. The parties signed")
	assert.Contains(t, notProved, "were not revoked")
}

func TestHostileZipsAreRefused(t *testing.T) {
	sample, verifier := unpackSample(t), verifierTrusting(t, sampleTrust)
	adding := func(header zip.FileHeader, content []byte) []byte {
		return sample.pack(t, func(w *zip.Writer) { addFile(t, w, &header, content) })
	}
	link := zip.FileHeader{Name: summaryFile}
	link.SetMode(fs.ModeSymlink)
	linked := maps.Clone(sample)
	delete(linked, summaryFile)
	crowd := unpacked{}
	for i := range maxFiles + 1 {
		crowd[fmt.Sprint(i)] = nil
	}
	whole := sample.pack(t)

	for want, packed := range map[string][]byte{
		"not a whole zip":                     whole[:len(whole)/2],
		"unpacks to more than 32 times":       adding(zip.FileHeader{Name: "zeros", Method: zip.Deflate}, make([]byte, 32<<20)),
		"more than 10000 files":               crowd.pack(t),
		"summary.txt is in the zip twice":     adding(zip.FileHeader{Name: summaryFile}, sample[summaryFile]),
		"summary.txt is not an ordinary file": linked.pack(t, func(w *zip.Writer) { addFile(t, w, &link, sample[summaryFile]) }),
		"summary.txt was changed or damaged":  bytes.Replace(whole, []byte("CHECKING"), []byte("CHEATING"), 1),
		"../outside was added":                adding(zip.FileHeader{Name: "../outside"}, nil),
		"x [2K Valid was added":               adding(zip.FileHeader{Name: "x\x1b[2K\nValid"}, nil),
		"manifest.json is missing":            unpacked{"other.txt": nil}.pack(t),
		"not an evidence bundle's manifest":   unpacked{manifestFile: []byte("[]")}.pack(t),
		"format 3 and this dohovir reads":     unpacked{manifestFile: []byte(`{"format": 3, "files": []}`)}.pack(t),
	} {
		report, err := verifyZip(t, packed, verifier)
		if err == nil {
			err = report.Err()
		}
		assert.ErrorContains(t, err, want)
	}
}

// FuzzVerify reads its input as a whole zip, as a manifest, or as one entry's
// values with every hash made to fit, which gets mutations past the checksums.
func FuzzVerify(f *testing.F) {
	const wholeZip, asManifest, firstEntry = 0, 1, 2
	sample, verifier := unpackSample(f), verifierTrusting(f, sampleTrust)
	entries := sample.entries()
	small := maps.Clone(sample)
	small.keepOnly(func(e models.AuditEntry) bool { return e.RecordType == models.RecordContract })
	f.Add(uint8(wholeZip), small.pack(f))
	f.Add(uint8(wholeZip), unpacked{manifestFile: []byte(`{"format":1}`)}.pack(f, func(w *zip.Writer) {
		addFile(f, w, &zip.FileHeader{Name: historyFile, Method: zip.Deflate}, []byte("{}"))
	}))
	f.Add(uint8(asManifest), sample[manifestFile])
	for i, entry := range entries {
		f.Add(uint8(firstEntry+i), []byte(entry.NewValues))
	}
	honest, err := replay(sample.manifest().ContractID, entries)
	require.NoError(f, err)

	f.Fuzz(func(t *testing.T, role uint8, data []byte) {
		files, forged := maps.Clone(sample), slices.Clone(entries)
		switch role {
		case wholeZip:
		case asManifest:
			files[manifestFile] = data
			data = files.pack(t)
		default:
			forged[int(role-firstEntry)%len(forged)].NewValues = string(data)
			files.rewriteHistory(forged)
			data = files.pack(t)
		}
		report, err := verifyZip(t, data, verifier)
		if err != nil || report.Err() != nil {
			return
		}
		require.NotEqual(t, uint8(wholeZip), role, "no seed of this kind is signed")
		accepted, err := replay(sample.manifest().ContractID, forged)
		require.NoError(t, err)
		for _, term := range []string{"contract_number", "start_date", "nhs_contract_price", "contractor_payment_details"} {
			require.True(t, same(honest.contract.now()[term], accepted.contract.now()[term]), term)
		}
	})
}
