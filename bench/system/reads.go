package main

import (
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

const readsEach = 2000

// archive is a served database of seeded contracts, and how long its providers' reads took.
type archive struct {
	*site
	population
	tokens         []string
	details, pages []time.Duration
}

func (b *bench) reads() {
	small, large := b.newArchive(b.Contracts/100), b.newArchive(b.Contracts)
	for turn := range readsEach + readsEach/10 {
		for _, side := range inTurn(turn, small, large) {
			if turn == readsEach/10 {
				side.details, side.pages = nil, nil // the warm-up's
			}
			side.readAsProvider()
		}
	}
	report := newTable("contracts | details: p50 ms | p99 | first page: p50 ms | p99")
	for _, side := range []*archive{small, large} {
		report.row("%d | %.2f | %.2f | %.2f | %.2f", side.contracts,
			ms(median(side.details)), ms(percentile(side.details, 99)), ms(median(side.pages)), ms(percentile(side.pages, 99)))
	}
	report.print()
	b.conclude("reads_1m_vs_10k", ratio(median(large.details)+median(large.pages), median(small.details)+median(small.pages)))
	large.lists()
}

func (b *bench) newArchive(contracts int) *archive {
	a := &archive{site: b.newSite(), population: withContracts(contracts)}
	a.seed(a.population, seedProviders, seedContracts, seedContractDivisions)
	a.tokens = make([]string, a.providers)
	a.serve()
	return a
}

// readAsProvider picks any contract, and has its provider read it and then list its own.
func (a *archive) readAsProvider() {
	contract := rand.IntN(a.contracts)
	token := a.tokenOf(contract % a.providers)
	a.details = append(a.details, timed(func() { a.read(token, "/api/contracts/"+seededID(kindContract, contract).String()) }))
	a.pages = append(a.pages, timed(func() { a.read(token, "/api/contracts") }))
}

func (a *archive) tokenOf(provider int) string {
	if a.tokens[provider] == "" {
		a.tokens[provider] = must(identity.IssueToken(a.ctx, a.Store, identity.Grant{
			UserID: seededID(kindOwner, provider), ClientID: seededID(kindProvider, provider), Scopes: models.ProviderScopes, TTL: time.Hour,
		}))
	}
	return a.tokens[provider]
}

// read is signed in to both the API and the pages.
func (s *site) read(token, path string) world.Reply {
	// A page would redirect a stranger to its sign-in, which is a 200 too.
	s.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return s.Call(token, http.MethodGet, path, nil, "Cookie", "dohovir_session="+token+"; dohovir_cabinet="+token).OK()
}
