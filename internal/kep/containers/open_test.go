package containers_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/kep/pki"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
)

func armoured(der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: "PKCS7", Bytes: der}) }

func open(data []byte) (*containers.Opened, error) {
	return containers.Open(containers.File{Data: data})
}

var encodings = slices.Concat(unicode.All, utf32.All, []encoding.Encoding{unicode.UTF8BOM})

func TestFilesSavedAsText(t *testing.T) {
	f := newFixture(t)
	for form, sign := range forms {
		binary := sign(f.official, document)
		want := must(containers.Assemble(sent(binary), known))
		for _, text := range []string{
			base64.StdEncoding.EncodeToString(binary) + "\n",
			base64.RawStdEncoding.EncodeToString(binary),
			strings.ReplaceAll(string(armoured(binary)), "\n", "\r\n"),
		} {
			for _, saved := range encodings {
				got, err := containers.Assemble(sent(must(saved.NewEncoder().Bytes([]byte(text)))), known)
				require.NoError(t, err, "%s in %s", form, saved)
				require.Equal(t, want, got, "%s in %s", form, saved)
			}
		}
	}
}

func TestOpenPeeksAtTheInnermostContent(t *testing.T) {
	f := newFixture(t)
	for _, form := range []containers.Form{containers.Attached, containers.ASiCS} {
		opened, err := open(forms[form](f.owner, must(f.stamp.Sign(must(f.official.Sign(document))))))
		require.NoError(t, err)
		assert.Equal(t, form, opened.Form)
		assert.Equal(t, document, opened.Content)
		assert.Zero(t, opened.Digest)
	}
	for _, saved := range encodings {
		original := must(saved.NewEncoder().Bytes([]byte("\r\n" + string(document) + "\r\n")))
		opened, err := open(original)
		require.NoError(t, err, saved)
		assert.Equal(t, containers.Original, opened.Form, saved)
		assert.Equal(t, original, opened.Content, saved)
	}
}

func TestADetachedSignatureIsMatchedByDigest(t *testing.T) {
	f := newFixture(t)
	digests := map[containers.Digest]bool{}
	for _, algorithm := range containers.Algorithms() {
		digests[algorithm.Sum(document)] = true
		digests[algorithm.Sum([]byte("{}"))] = false
	}
	for _, subject := range []testca.Subject{{}, {Hash: pki.Kupyna256}, {Hash: pki.Kupyna384}, {Hash: pki.Kupyna512}, {Algorithm: testca.ECDSA}} {
		signature := must(must(f.Issue(subject)).SignDetached(document))
		opened, err := open(signature)
		require.NoError(t, err)
		assert.Equal(t, containers.Detached, opened.Form)
		assert.Nil(t, opened.Content)
		assert.True(t, digests[opened.Digest], opened.Digest)
		assert.Len(t, f.accepted(t, must(containers.Assemble(sent(signature, must(f.stamp.Sign(document))), known))), 2)
	}

	unknownHash := bytes.ReplaceAll(must(f.official.SignDetached(document)), pki.GOST34311.Encode(), pki.Hash("1.2.804.2.1.1.1.1.2.9").Encode())
	_, err := open(unknownHash)
	require.ErrorIs(t, err, containers.ErrUnsupportedHash)
}

func TestASiCSAsToolsLayItOut(t *testing.T) {
	f := newFixture(t)
	text, signature, stamp := string(document), must(f.official.SignDetached(document)), must(f.stamp.SignDetached(document))
	both := string(must(containers.Assemble(sent(signature, stamp), known)))
	for name, file := range map[string][]byte{
		"without a mimetype": zipOf("META-INF/signature.p7s", both, "a.json", text),
		"one file a signer":  zipOf("a.json", text, "META-INF/signature001.p7s", string(signature), "META-INF/signature002.p7s", string(armoured(stamp))),
		"packed by hand": zipOf("META-INF/", "", `meta-inf\SIGNATURE.P7S`, both, "\xa4\xae\xa3.json", text,
			"META-INF/manifest.xml", "<manifest/>", "__MACOSX/._a.json", "x", ".DS_Store", "x"),
	} {
		envelope, err := containers.Assemble(sent(file), containers.Known{})
		require.NoError(t, err, name)
		assert.Len(t, f.accepted(t, envelope), 2, name)
	}
}

const xades = `<?xml version="1.0"?><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"/>`

func TestOtherFilesAreNamed(t *testing.T) {
	f := newFixture(t)
	signature, asic := string(must(f.official.SignDetached(document))), must(f.official.SignASiC("a.json", document))
	for name, c := range map[string]struct {
		file []byte
		want containers.Fault
	}{
		"ASiC-E by its mimetype": {zipOf("mimetype", "application/vnd.etsi.asic-e+zip", "a.json", "{}", "META-INF/signatures0.xml", xades), containers.ErrASiCE},
		"ASiC-E by its manifest": {zipOf("a.json", "{}", "META-INF/ASiCManifest001.xml", "<m/>", "META-INF/signature001.p7s", signature), containers.ErrASiCE},
		"two documents":          {zipOf("a.json", "{}", "a.json", "[]", "META-INF/signature.p7s", signature), containers.ErrASiCE},
		"ASiC-S with XAdES":      {zipOf("a.json", "{}", "META-INF/signatures.xml", xades), containers.ErrXAdES},
		"XAdES":                  {[]byte("\uFEFF" + xades), containers.ErrXAdES},
		"PAdES":                  {[]byte("%PDF-1.7\n1 0 obj<</Type/Sig/ByteRange[0 1 2 3]>>"), containers.ErrPAdES},
		"a plain zip":            {zipOf("a.json", "{}", "a.json.p7s", signature), containers.ErrZip},
		"an empty zip":           {zipOf(), containers.ErrZip},
		"a zip cut short":        {asic[:len(asic)/2], containers.ErrDamaged},
	} {
		_, err := open(c.file)
		require.ErrorIs(t, err, c.want, name)
		_, err = f.verifier.Verify(t.Context(), kep.Input{Envelope: c.file})
		require.ErrorIs(t, err, c.want, name)
	}
	_, err := f.verifier.Verify(t.Context(), kep.Input{Envelope: asic})
	require.ErrorIs(t, err, containers.ErrASiCS)

	for name, file := range map[string]string{
		"empty": "", "a PDF": "%PDF-1.7\n", "XML": "<a/>", "half of JSON": `{"a":`, "a certificate": string(f.official.Certificate.Raw),
	} {
		_, err := open([]byte(file))
		require.ErrorIs(t, err, containers.ErrNotSigned, name)
		_, err = f.verifier.Verify(t.Context(), kep.Input{Envelope: []byte(file)})
		require.ErrorIs(t, err, kep.ErrNotSigned, name)
	}

	text := string(armoured([]byte(signature)))
	for name, file := range map[string][]byte{
		"cut short":         []byte(signature[:300]),
		"PEM cut short":     []byte(text[:300] + "!"),
		"two in one PEM":    []byte(text + text),
		"no document":       zipOf("META-INF/signature.p7s", signature),
		"an empty document": zipOf("a.json", "", "META-INF/signature.p7s", signature),
		"no envelope in it": zipOf("a.json", "{}", "META-INF/signature.p7s", "x"),
	} {
		_, err := open(file)
		require.ErrorIs(t, err, containers.ErrDamaged, name)
	}
}

func TestAContainerThatSwellsIsRefused(t *testing.T) {
	f := newFixture(t)
	zeros := make([]byte, 8<<20)
	_, err := open(must(f.official.SignASiC("a.json", document)))
	require.NoError(t, err)
	_, err = open(zipOf("a.json", string(zeros), "META-INF/signature.p7s", "x"))
	require.ErrorIs(t, err, containers.ErrTooLarge)

	var lying bytes.Buffer
	archive := zip.NewWriter(&lying)
	must(archive.Create("META-INF/signature.p7s"))
	var packed bytes.Buffer
	packer := must(flate.NewWriter(&packed, flate.BestSpeed))
	must(packer.Write(zeros))
	require.NoError(t, packer.Close())
	header := &zip.FileHeader{Name: "a.json", Method: zip.Deflate, UncompressedSize64: 10, CompressedSize64: uint64(packed.Len())}
	must(must(archive.CreateRaw(header)).Write(packed.Bytes()))
	require.NoError(t, archive.Close())
	_, err = open(lying.Bytes())
	require.ErrorIs(t, err, zip.ErrFormat, "unpacking stops at the declared size")
}

// FuzzAssemble demands a named fault, or an envelope that opens again. If that
// envelope verifies, it is over what the keys really signed.
func FuzzAssemble(f *testing.F) {
	keys := newFixture(f)
	signature := must(keys.official.Sign(document))
	for _, sign := range forms {
		f.Add(sign(keys.official, document), sign(keys.stamp, document))
		f.Add(armoured(signature), sign(keys.stamp, signature))
	}
	f.Add(document, []byte(xades))

	f.Fuzz(func(t *testing.T, first, second []byte) {
		envelope, err := containers.Assemble(sent(first, second), known)
		if err != nil {
			fault, _ := errors.AsType[containers.Fault](err)
			require.Contains(t, containers.Faults(), fault)
			return
		}
		again, err := containers.Assemble(sent(envelope), containers.Known{})
		require.NoError(t, err)
		require.Equal(t, envelope, again)
		if result, err := keys.verifier.Verify(t.Context(), kep.Input{Envelope: envelope}); err == nil && result.Err() == nil {
			require.Equal(t, document, result.Content)
		}
	})
}

// BenchmarkMatch sets what a batch spends on matching a file beside verifying it.
func BenchmarkMatch(b *testing.B) {
	f := newFixture(b)
	content := fmt.Appendf(nil, `{"text":%q}`, strings.Repeat("contract ", 2000))
	for _, form := range []containers.Form{containers.Attached, containers.Detached, containers.ASiCS} {
		file := forms[form](f.official, content)
		b.Run("open "+string(form), func(b *testing.B) {
			for b.Loop() {
				must(open(file))
			}
		})
	}
	b.Run("digest", func(b *testing.B) {
		for b.Loop() {
			containers.Algorithms()[0].Sum(content)
		}
	})
	envelope := must(f.official.Sign(content))
	b.Run("verify", func(b *testing.B) {
		for b.Loop() {
			must(f.verifier.Verify(b.Context(), kep.Input{Envelope: envelope}))
		}
	})
}
