package containers_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/kep/containers"
)

const (
	samples = "../testdata/bouncycastle"
	// Other people's files. They name real hosts, so they are only verified offline.
	publicFiles = "../../../../shared/signatures/files"
)

func TestAnIndependentSignersFilesAreJoined(t *testing.T) {
	var files [][]byte
	for _, name := range []string{"ber-indefinite.p7s", "kupyna256.p7s", "gost-m431.p7s", "parallel.p7s"} {
		files = append(files, readFile(samples, name))
	}
	envelope, err := containers.Assemble(sent(files...), containers.Known{})
	require.NoError(t, err)
	result := must(trusting(samples+"/trust").Verify(t.Context(), kep.Input{Envelope: envelope}))
	require.NoError(t, result.Err())
	assert.Len(t, result.Signers, 5)
	assert.Equal(t, readFile(samples, "content.json"), result.Content)
}

func TestPublicFiles(t *testing.T) {
	if _, err := os.Stat(publicFiles); err != nil {
		t.Skip("the public sample signatures are not beside this checkout")
	}
	verifier := trusting(publicFiles + "/certs")
	judge := func(in kep.Input) []kep.Signer {
		return must(verifier.Recheck(t.Context(), in, kep.Evidence{})).Signers
	}

	t.Run("written anew, each keeps its signers and its verdict", func(t *testing.T) {
		paths := must(filepath.Glob(publicFiles + "/*.p7s"))
		require.NotEmpty(t, paths)
		for _, path := range paths {
			file := readFile(path)
			if must(open(file)).Form != containers.Attached {
				continue
			}
			merged := must(containers.Assemble(sent(file, file), containers.Known{}))
			assert.ElementsMatch(t, judge(kep.Input{Envelope: file}), judge(kep.Input{Envelope: merged}), path)
			for _, signer := range parsed(file).Signers {
				assert.True(t, bytes.Contains(merged, signer.Raw), path)
			}
		}
	})
	t.Run("detached", func(t *testing.T) {
		signature, content := readFile(publicFiles, "diia-stamp-detached.p7s"), readFile(publicFiles, "diia-stamp-detached.content")
		want := judge(kep.Input{Envelope: signature, Detached: content})
		require.True(t, want[0].SignatureValid)
		for _, file := range [][]byte{signature, zipOf("a.txt", string(content), "META-INF/signature.p7s", string(signature))} {
			assert.Equal(t, want, judge(kep.Input{Envelope: must(containers.Assemble(sent(file), containers.Known{Contents: [][]byte{content}}))}))
		}

		// The content published beside this one is not what was signed.
		_, err := containers.Assemble(sent(readFile(publicFiles, "3da-kupyna256-detached.p7s")),
			containers.Known{Contents: [][]byte{readFile(publicFiles, "3da-kupyna256-detached.content")}})
		require.ErrorIs(t, err, containers.ErrOtherContent)
	})
}
