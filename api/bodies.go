package api

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/gin-gonic/gin"
	"golang.org/x/sync/semaphore"

	"github.com/dohovir/dohovir/internal/refusal"
)

const (
	// smallBody is more than nearly every call needs. Such calls never wait for large ones.
	smallBody = 256 << 10
	// bodiesInMemory is how many bodies of the largest size may be arriving or waiting.
	bodiesInMemory = 8
	// bodiesAtWork is fewer, since parsing a body takes many times its size.
	bodiesAtWork = 2
)

var errBusy = refusal.Unavailable("Too many large bodies are being handled. Try again with the same X-Idempotency-Key")

// largeBodies bounds the memory that JSON bodies take, however many arrive at once.
type largeBodies struct {
	bytes, turns *semaphore.Weighted
}

func newLargeBodies(maxBody int64) largeBodies {
	return largeBodies{bytes: semaphore.NewWeighted(bodiesInMemory * maxBody), turns: semaphore.NewWeighted(bodiesAtWork)}
}

// readBody waits for room before it reads a large body, and for a turn after, so a slow sender holds no turn.
func (a *API) readBody(c *gin.Context, held *shares) ([]byte, error) {
	source := limitedBody(c, a.MaxBody, "JSON body")
	var body bytes.Buffer
	if _, err := body.ReadFrom(io.LimitReader(source, smallBody)); err != nil || body.Len() < smallBody {
		return body.Bytes(), err
	}
	size := c.Request.ContentLength
	if size < 0 {
		size = a.MaxBody
	}
	if err := held.take(c.Request.Context(), a.bodies.bytes, size, a.Workflows.Timeout); err != nil {
		return nil, err
	}
	body.Grow(int(size) - body.Len() + bytes.MinRead)
	if _, err := body.ReadFrom(source); err != nil {
		return nil, err
	}
	return body.Bytes(), held.take(c.Request.Context(), a.bodies.turns, 1, a.Workflows.Timeout)
}

// shares are what one call holds of the limits until it has been answered.
type shares []func()

func (s *shares) take(ctx context.Context, limited *semaphore.Weighted, share int64, patience time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if limited.Acquire(ctx, share) != nil {
		return errBusy
	}
	*s = append(*s, func() { limited.Release(share) })
	return nil
}

func (s *shares) release() {
	for _, release := range *s {
		release()
	}
}
