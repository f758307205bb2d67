package main

import (
	"bytes"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"slices"

	"github.com/dohovir/dohovir/internal/kep/dstu4145"
	"github.com/dohovir/dohovir/internal/kep/gost34311"
	"github.com/dohovir/dohovir/internal/kep/kupyna"
)

const (
	signaturesPerContest = 32
	messageSize          = 64 << 10
)

// allContests puts the headline contest first. The folder is for a test CA.
func allContests(folder string) ([]contest, error) {
	var contests []contest
	for _, curve := range []*dstu4145.Curve{dstu4145.M257(), dstu4145.M431()} {
		fresh, freshErr := newKeyContest(curve)
		kept, keptErr := keptKeyContest(curve)
		if err := errors.Join(freshErr, keptErr); err != nil {
			return nil, err
		}
		contests = append(contests, fresh, kept)
	}
	envelopes, err := envelopeContest(folder)
	if err != nil {
		return nil, err
	}
	return append(contests,
		hashContest("GOST 34.311", fmt.Sprintf("gost34311 %x", gost34311.DefaultSBox), gost34311.New(gost34311.DefaultSBox)),
		hashContest("Kupyna-256", "kupyna 256", kupyna.New256()),
		hashContest("Kupyna-512", "kupyna 512", kupyna.New512()),
		envelopes,
	), nil
}

// newKeyContest has both sides decompress and validate the key for every signature.
func newKeyContest(curve *dstu4145.Curve) (contest, error) {
	c := contest{name: fmt.Sprintf("m=%d, new key", curve.Params().M), unitsPerJob: 1}
	for range signaturesPerContest {
		private, err := dstu4145.GenerateKey(curve, rand.Reader)
		if err != nil {
			return c, err
		}
		compressed := private.Public().Bytes()
		j, err := signatureJob("verify", private, func(digest, signature []byte) bool {
			key, err := dstu4145.ParsePublicKey(curve, compressed)
			return err == nil && key.Verify(digest, signature)
		})
		if err != nil {
			return c, err
		}
		c.jobs = append(c.jobs, j)
	}
	return c, nil
}

// keptKeyContest lets both sides keep the key and whatever tables they build for it.
func keptKeyContest(curve *dstu4145.Curve) (contest, error) {
	c := contest{name: fmt.Sprintf("m=%d, reused key", curve.Params().M), unitsPerJob: 1}
	private, err := dstu4145.GenerateKey(curve, rand.Reader)
	if err != nil {
		return c, err
	}
	private.Public().Precompute()
	for range signaturesPerContest {
		j, err := signatureJob("verify-kept", private, private.Public().Verify)
		if err != nil {
			return c, err
		}
		c.jobs = append(c.jobs, j)
	}
	return c, nil
}

func signatureJob(verb string, private *dstu4145.PrivateKey, verify func(digest, signature []byte) bool) (job, error) {
	digest, key := random(gost34311.Size), private.Public()
	signature, err := private.Sign(rand.Reader, digest)
	return job{
		ours:    func() bool { return verify(digest, signature) },
		request: fmt.Sprintf("%s %d %x %x %x", verb, slices.Index(dstu4145.Curves(), key.Curve()), key.Bytes(), digest, signature),
		answer:  "true",
	}, err
}

func hashContest(name, request string, h hash.Hash) contest {
	message := random(messageSize)
	sum := func() []byte {
		h.Reset()
		h.Write(message)
		return h.Sum(nil)
	}
	want := sum()
	return contest{name: name + ", MB", unitsPerJob: messageSize / 1e6, jobs: []job{{
		ours:    func() bool { return bytes.Equal(sum(), want) },
		request: fmt.Sprintf("%s %x", request, message),
		answer:  hex.EncodeToString(want),
	}}}
}

func random(length int) []byte {
	out := make([]byte, length)
	rand.Read(out)
	return out
}
