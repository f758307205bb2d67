package kep

import (
	"context"
	"maps"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"
)

// sharedCache keeps checked answers until they expire, and lets concurrent
// callers share one fetch. Failures are not kept, so a retry really retries.
type sharedCache[T any] struct {
	capacity int
	// patience is how long a caller waits for a fetch.
	patience time.Duration

	flights singleflight.Group
	mu      sync.Mutex
	entries map[string]cached[T]
}

type cached[T any] struct {
	value   T
	expires time.Time
}

// get returns the value under key, fetching it unless one is kept that is still
// current and that suits, if given, accepts.
func (c *sharedCache[T]) get(ctx context.Context, key string, suits func(T) bool, fetch func(context.Context) (T, time.Time, error)) (T, error) {
	if value, ok := c.lookup(key, suits); ok {
		return value, nil
	}
	// The fetch belongs to all who wait for it, so it outlives its first caller.
	shared := context.WithoutCancel(ctx)
	flight := c.flights.DoChan(key, func() (any, error) {
		if value, ok := c.lookup(key, suits); ok {
			return value, nil // another flight landed just now
		}
		value, expires, err := fetch(shared)
		if err == nil {
			c.store(key, cached[T]{value, expires})
		}
		return value, err
	})
	var none T
	select {
	case result := <-flight:
		if value, ok := result.Val.(T); ok && result.Err == nil {
			return value, nil
		}
		return none, result.Err
	case <-time.After(c.patience):
	case <-ctx.Done():
	}
	return none, errNoAnswer
}

func (c *sharedCache[T]) lookup(key string, suits func(T) bool) (T, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	entry := c.entries[key]
	return entry.value, time.Now().Before(entry.expires) && (suits == nil || suits(entry.value))
}

func (c *sharedCache[T]) store(key string, entry cached[T]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := time.Now()
	if !now.Before(entry.expires) {
		return
	}
	if len(c.entries) >= c.capacity {
		maps.DeleteFunc(c.entries, func(_ string, old cached[T]) bool { return !now.Before(old.expires) })
	}
	if c.entries == nil || len(c.entries) >= c.capacity {
		c.entries = map[string]cached[T]{}
	}
	c.entries[key] = entry
}
