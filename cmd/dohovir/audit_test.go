package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/testkit/storetest"
)

func TestAuditDigestThenVerify(t *testing.T) {
	_, url := storetest.New(t)
	t.Setenv("DOHOVIR_DATABASE_URL", url)
	session := storetest.Connect(t, url)
	request := session.AddRequest(session.AddContractor())

	kept, err := printed(t, "audit", "digest")
	require.NoError(t, err)
	require.Regexp(t, `^1:[0-9a-f]{64}\n$`, kept)
	output, err := printed(t, "audit", "verify", "--digest", kept)
	require.NoError(t, err)
	assert.Contains(t, output, "Records: 1. Entries: 1")
	assert.ErrorContains(t, run([]string{"audit", "verify", "--digest", ""}), "is not a digest")

	session.Tamper(`UPDATE audit_entries SET changed_by = gen_random_uuid()`)
	output, err = printed(t, "audit", "verify")
	assert.EqualError(t, err, "the audit trail is not intact (findings: 1)")
	assert.Contains(t, output, "contract_requests "+request.String()+" entry 1: was altered")
}

func TestVerifyBundle(t *testing.T) {
	const sample, trust = "../../internal/evidence/testdata/format1/bundle.zip", "--trust=../../internal/evidence/testdata/format1/trust"
	packed, err := os.ReadFile(sample)
	require.NoError(t, err)
	renamed := filepath.Join(t.TempDir(), "download")
	require.NoError(t, os.WriteFile(renamed, packed, 0o600))
	output, err := printed(t, "verify", renamed, trust)
	require.NoError(t, err)
	assert.Regexp(t, `(?s)Proved:.*Not proved:.*Valid and trusted`, output)

	output, err = printed(t, "verify", sample, "--json")
	require.Error(t, err)
	var verdict struct {
		Valid  bool
		Faults []struct{ File string }
	}
	require.NoError(t, json.Unmarshal([]byte(output), &verdict))
	assert.False(t, verdict.Valid)
	assert.Len(t, verdict.Faults, 4, "no signed file is trusted without --trust")

	assert.ErrorContains(t, run([]string{"verify", sample, trust, "--online"}), "a bundle is checked offline")
	assert.ErrorIs(t, run([]string{"verify", "absent.zip"}), os.ErrNotExist)
}
