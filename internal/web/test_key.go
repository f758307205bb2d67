package web

import (
	"sync"

	"github.com/google/uuid"
)

func (s Signing) signWithTestKey(v *Visit) error {
	attempt := v.R.URL.Path + v.R.PostForm.Encode()
	envelope, err := v.testSignatures.once(v.Caller.User.ID, attempt, func() ([]byte, error) {
		file, err := s.File(v)
		if err != nil {
			return nil, err
		}
		return v.Sandbox.Sign(v.Caller, file.Content, file.Stamp)
	})
	if err != nil {
		return s.refuseFile(v, err)
	}
	return s.submit(v, envelope)
}

// testSignatures keeps each person's latest. No two signatures are alike, so
// a second click must send the first one's again to count as the same attempt.
type testSignatures struct {
	mu     sync.Mutex
	latest map[uuid.UUID]testSignature
}

type testSignature struct {
	attempt  string
	envelope []byte
}

func (s *testSignatures) once(user uuid.UUID, attempt string, sign func() ([]byte, error)) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if made := s.latest[user]; made.attempt == attempt {
		return made.envelope, nil
	}
	envelope, err := sign()
	if err != nil {
		return nil, err
	}
	if s.latest == nil {
		s.latest = map[uuid.UUID]testSignature{}
	}
	s.latest[user] = testSignature{attempt, envelope}
	return envelope, nil
}
