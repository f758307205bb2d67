package documents

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
)

// KeepSent stores the files of which an envelope was made. Call it before the action, so that
// none commits without them. If the envelope never becomes a document, the sweep takes them.
func (s *Service) KeepSent(ctx context.Context, envelope []byte, sent ...[]byte) error {
	for _, data := range sent {
		if bytes.Equal(data, envelope) {
			continue
		}
		file, err := s.Put(ctx, data)
		if err == nil {
			err = s.Store.NoteSentFile(ctx, fmt.Sprintf("%x", sha256.Sum256(envelope)), file.SHA256, s.Now())
		}
		if err != nil {
			return err
		}
	}
	return nil
}
