package identity

import "time"

// AgeKeys makes the provider's keys due for a refresh.
func (a *Authenticator) AgeKeys() {
	aged := *a.issuer.known.Load()
	aged.refreshAt = time.Time{}
	a.issuer.known.Store(&aged)
}

// Remembered counts the allowances that are kept.
func (a *allowances[Key]) Remembered() int { return len(a.byKey) }
