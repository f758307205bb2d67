package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/models"
)

const (
	readsEach = 2000
	listsEach = 15
)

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
	large.listAsNHS()
	b.conclude("reads_1m_vs_10k", ratio(median(large.details)+median(large.pages), median(small.details)+median(small.pages)))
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
	provider := contract % a.providers
	if a.tokens[provider] == "" {
		a.tokens[provider] = must(identity.IssueToken(a.ctx, a.Store, identity.Grant{
			UserID: seededID(kindOwner, provider), ClientID: seededID(kindProvider, provider), Scopes: models.ProviderScopes, TTL: time.Hour,
		}))
	}
	read := func(path string) time.Duration {
		return timed(func() { a.Call(a.tokens[provider], http.MethodGet, path, nil).OK() })
	}
	a.details = append(a.details, read("/api/contracts/"+seededID(kindContract, contract).String()))
	a.pages = append(a.pages, read("/api/contracts"))
}

func (a *archive) listAsNHS() {
	year, provider := world.Today().Year(), a.providers/2
	report := newTable("the NHS at %d contracts | p50 ms | slowest", a.contracts)
	for _, path := range []string{
		"/api/contracts",
		"/api/contracts?status=VERIFIED",
		"/api/contracts?type=REIMBURSEMENT&status=VERIFIED&is_suspended=true",
		fmt.Sprintf("/api/contracts?date_from_end_date=%d-01-01&date_to_end_date=%[1]d-12-31", year),
		fmt.Sprint("/api/contracts?edrpou=", 10_000_000+provider),
		"/api/contracts?legal_entity_id=" + seededID(kindProvider, provider).String(),
		"/api/contracts?contractor_owner_id=" + seededID(kindOwner, provider).String(),
		"/api/contracts?contract_number=0000-0000-0042",
		"/console/contracts",
		"/console/contracts?status=VERIFIED&suspended=true",
		fmt.Sprintf("/console/contracts?ends_from=%d-01-01", year),
		"/console/contracts?q=0000-0000-00",
		fmt.Sprint("/console/contracts?q=", 10_000_000+provider),
		fmt.Sprint("/console/contracts?q=аптека+", 100_000+provider),
		"/console/contracts?q=барвінок",
	} {
		took := share(1, listsEach, func(int) { a.readAsOfficial(path) })
		report.row("%s | %.1f | %.1f", path, ms(median(took)), ms(percentile(took, 100)))
	}
	report.print()
}

// readAsOfficial is signed in to both the API and the console.
func (s *site) readAsOfficial(path string) world.Reply {
	// The console would redirect a stranger to its sign-in page, which is a 200 too.
	s.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return s.Official.Call(http.MethodGet, path, nil, "Cookie", "dohovir_session="+s.Official.Token()).OK()
}
