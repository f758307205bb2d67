package containers_test

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/cms"
	"github.com/dohovir/dohovir/internal/kep/containers"
)

func parsed(envelope []byte) *cms.SignedData {
	return must(cms.Parse(envelope, cms.Limits{Signers: 8, Attachments: cms.MaxAttachments}))
}

func names(signers map[string]string) []string { return slices.Sorted(maps.Keys(signers)) }

func TestASignatureAndAStampInAnyForms(t *testing.T) {
	f := newFixture(t)
	for signatureForm, sign := range forms {
		signature := sign(f.official, document)
		alone, err := containers.Assemble(sent(signature), known)
		require.NoError(t, err)
		assert.Equal(t, []string{"official"}, names(f.accepted(t, alone)))

		for stampForm, stampWith := range forms {
			t.Run(string(signatureForm+" and "+stampForm), func(t *testing.T) {
				stamp := stampWith(f.stamp, document)
				both, err := containers.Assemble(sent(signature, stamp), known)
				require.NoError(t, err)
				assert.Equal(t, []string{"official", "stamp"}, names(f.accepted(t, both)))
				assert.True(t, bytes.Contains(both, parsed(alone).Signers[0].Raw), "the signer is kept byte for byte")

				again, err := containers.Assemble(sent(stamp, document, signature, stamp), containers.Known{})
				require.NoError(t, err)
				assert.Equal(t, both, again, "order, repeats and where the content comes from change nothing")
				assert.Len(t, f.accepted(t, must(f.owner.Sign(both))), 3)
			})
		}
	}
}

func TestAStampOverTheSignedFileWrapsIt(t *testing.T) {
	f := newFixture(t)
	signature := must(f.official.Sign(document))
	for form, sign := range forms {
		both, err := containers.Assemble(sent(signature, sign(f.stamp, signature)), containers.Known{})
		require.NoError(t, err, form)
		assert.Equal(t, []string{"official", "stamp"}, names(f.accepted(t, both)), form)
		assert.Equal(t, signature, parsed(both).Content, form)
	}
}

func TestCountersignatures(t *testing.T) {
	f := newFixture(t)
	signature := must(f.official.Sign(document))
	nested, parallel := must(f.stamp.Sign(signature)), must(f.stamp.CoSign(signature))
	countersign := func(t *testing.T, earlier []byte, files ...[]byte) {
		t.Helper()
		envelope, err := containers.Assemble(sent(files...), containers.Known{Countersigned: earlier})
		require.NoError(t, err)
		signers := f.accepted(t, envelope)
		require.Contains(t, signers, "owner")
		delete(signers, "owner")
		assert.Equal(t, f.accepted(t, earlier), signers, "the earlier signers are the very same")
	}
	for form, sign := range forms {
		t.Run(string(form), func(t *testing.T) {
			countersign(t, nested, sign(f.owner, nested))
			countersign(t, nested, sign(f.owner, nested), nested, document)
			countersign(t, nested, sign(f.owner, signature))
			countersign(t, parallel, sign(f.owner, parallel))
			countersign(t, parallel, sign(f.owner, document))

			_, err := containers.Assemble(sent(sign(f.owner, document)), containers.Known{Countersigned: nested})
			require.ErrorIs(t, err, containers.ErrBesideNested)
		})
	}
	countersign(t, nested, must(f.owner.CoSign(nested)))
	countersign(t, parallel, must(f.owner.CoSign(parallel)))
}

func TestFilesThatCannotBeJoined(t *testing.T) {
	f := newFixture(t)
	other := []byte(`{"contract_number":"0000-TEST-0002"}`)
	attached, detached := must(f.official.Sign(document)), must(f.official.SignDetached(document))
	asic, text := must(f.official.SignASiC("a.json", document)), armoured(attached)
	for name, c := range map[string]struct {
		files []containers.File
		fault containers.Fault
		file  string
	}{
		"nothing":                     {nil, containers.ErrNotSigned, ""},
		"only the original":           {sent(document), containers.ErrNotSigned, ""},
		"a stray file":                {sent(attached, []byte("notes")), containers.ErrNotSigned, "file 2"},
		"too many":                    {sent(slices.Repeat([][]byte{attached}, containers.MaxFiles+1)...), containers.ErrTooManyFiles, ""},
		"detached over the unknown":   {sent(must(f.stamp.SignDetached(other)), attached), containers.ErrOtherContent, "file 1"},
		"two documents":               {sent(attached, must(f.stamp.Sign(other))), containers.ErrOtherContent, "file 2"},
		"detached over detached":      {sent(detached, must(f.stamp.SignDetached(detached))), containers.ErrOverContainer, "file 2"},
		"attached over detached":      {sent(must(f.stamp.Sign(detached))), containers.ErrOverContainer, "file 1"},
		"a container in a container":  {sent(must(f.stamp.SignASiC("a.asics", asic))), containers.ErrOverContainer, "file 1"},
		"over an envelope's PEM text": {sent(text, must(f.stamp.SignDetached(text))), containers.ErrOverContainer, "file 2"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := containers.Assemble(c.files, known)
			require.ErrorIs(t, err, c.fault)
			var file string
			if fault, ok := errors.AsType[*containers.FileError](err); ok {
				file = fault.File
			}
			assert.Equal(t, c.file, file)
		})
	}
}

func TestAssemblyMakesNoForgeryValid(t *testing.T) {
	f := newFixture(t)
	swapped := zipOf("a.json", `{"amount":900}`, "META-INF/signature.p7s", string(must(f.official.SignDetached(document))))
	envelope, err := containers.Assemble(sent(swapped), known)
	require.NoError(t, err)
	result, err := f.verifier.Verify(t.Context(), kep.Input{Envelope: envelope})
	require.NoError(t, err)
	require.EqualError(t, result.Err(), "the content is not what was signed")
}
