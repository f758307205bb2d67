package identity

import (
	"math"
	"sync"
	"time"

	"github.com/google/uuid"
	"golang.org/x/time/rate"
)

// Limiter gives each client its own allowance of requests in this process.
// Only authenticated clients reach it, so the registry bounds its memory.
type Limiter struct {
	perSecond rate.Limit
	burst     int

	mu      sync.Mutex
	clients map[uuid.UUID]*rate.Limiter
}

// NewLimiter returns nil, which admits everything, for a rate of zero. A zero burst is two seconds' worth.
func NewLimiter(perSecond float64, burst int) *Limiter {
	if perSecond <= 0 {
		return nil
	}
	if burst <= 0 {
		burst = int(math.Ceil(2 * perSecond))
	}
	return &Limiter{perSecond: rate.Limit(perSecond), burst: burst, clients: map[uuid.UUID]*rate.Limiter{}}
}

// Admit counts one request and returns 0, or refuses it and returns the whole
// seconds to wait. A refused request uses up nothing.
func (l *Limiter) Admit(client uuid.UUID, now time.Time) (retryAfter int) {
	if l == nil {
		return 0
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	allowance := l.clients[client]
	if allowance == nil {
		allowance = rate.NewLimiter(l.perSecond, l.burst)
		l.clients[client] = allowance
	}
	if allowance.AllowN(now, 1) {
		return 0
	}
	return max(1, int(math.Ceil((1-allowance.TokensAt(now))/float64(l.perSecond))))
}
