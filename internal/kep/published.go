package kep

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/pki"
)

const (
	// The national bundle has under 2 MB.
	maxPublishedSize = 32 << 20
	publishedTimeout = 2 * time.Minute
)

// Published is certificates from a source that is not itself trusted.
type Published struct {
	certificates []*pki.Certificate
	unreadable   []LeftOut
}

// ReadPublished reads certificate files, each named by a path or an HTTP address.
// A damaged file is an error. One odd certificate among hundreds is only left out.
func ReadPublished(ctx context.Context, sources ...string) (Published, error) {
	var published Published
	for _, source := range sources {
		if err := published.read(ctx, source); err != nil {
			return Published{}, err
		}
	}
	return published, nil
}

func (p *Published) read(ctx context.Context, source string) (err error) {
	var data []byte
	if strings.Contains(source, "://") {
		data, err = download(ctx, &http.Client{CheckRedirect: checkRedirect}, source, nil, publishedTimeout, maxPublishedSize)
		if source = plainAddress(source); err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
	} else if data, err = os.ReadFile(source); err != nil {
		return err
	}
	certificates, err := readCertificates(data, func(position int, err error) {
		p.unreadable = append(p.unreadable, LeftOut{fmt.Sprintf("certificate %d of %s", position, source), err.Error()})
	})
	if err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	p.certificates = append(p.certificates, certificates...)
	return nil
}
