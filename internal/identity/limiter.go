package identity

import (
	"maps"
	"math"
	"sync"
	"time"

	"github.com/google/uuid"
	"golang.org/x/time/rate"
)

// Limiter gives each client its own allowance of requests in this process.
type Limiter = allowances[uuid.UUID]

// NewLimiter returns nil, which admits everything, for a rate of zero. A zero burst is two seconds' worth.
func NewLimiter(perSecond float64, burst int) *Limiter {
	return newAllowances[uuid.UUID](perSecond, burst)
}

type allowances[Key comparable] struct {
	perSecond rate.Limit
	burst     int

	mu      sync.Mutex
	byKey   map[Key]*rate.Limiter
	sweptAt time.Time
}

func newAllowances[Key comparable](perSecond float64, burst int) *allowances[Key] {
	if perSecond <= 0 {
		return nil
	}
	if burst <= 0 {
		burst = int(math.Ceil(2 * perSecond))
	}
	return &allowances[Key]{perSecond: rate.Limit(perSecond), burst: burst, byKey: map[Key]*rate.Limiter{}}
}

// Admit counts one request and returns 0, or refuses it and returns the whole
// seconds to wait. A refused request uses up nothing.
func (a *allowances[Key]) Admit(key Key, now time.Time) (retryAfter int) {
	if a == nil {
		return 0
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.sweep(now)
	allowance := a.byKey[key]
	if allowance == nil {
		allowance = rate.NewLimiter(a.perSecond, a.burst)
		a.byKey[key] = allowance
	}
	if allowance.AllowN(now, 1) {
		return 0
	}
	return max(1, int(math.Ceil((1-allowance.TokensAt(now))/float64(a.perSecond))))
}

// sweep forgets the allowances that are full again, so that passing visitors do not fill the memory.
func (a *allowances[Key]) sweep(now time.Time) {
	if now.Sub(a.sweptAt) < 10*time.Second {
		return
	}
	a.sweptAt = now
	maps.DeleteFunc(a.byKey, func(_ Key, allowance *rate.Limiter) bool { return allowance.TokensAt(now) >= float64(a.burst) })
}
