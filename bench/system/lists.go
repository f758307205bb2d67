package main

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/sandbox/world"
)

const listsEach = 15

// listed are each filter, search and order of the pages, matching many records and few, and then the NHS's lists in the API.
// A path with RECORDS stands for both contracts and requests.
const listed = `
/console/
/console/RECORDS
/console/RECORDS?page=200
/console/RECORDS?sort=status
/console/RECORDS?sort=start
/console/RECORDS?sort=-end
/console/RECORDS?type=REIMBURSEMENT
/console/RECORDS?type=CAPITATION
/console/RECORDS?program=COMMON
/console/RECORDS?program=RARE
/console/RECORDS?ends_from=YEAR-01-01
/console/RECORDS?ends_from=PAST-01-01&ends_by=PAST-12-31
/console/RECORDS?ends_from=PAST-01-01&ends_by=PAST-12-31&sort=-created
/console/RECORDS?ends_by=PAST-12-31&sort=-created
/console/RECORDS?created_by=PAST-12-31&sort=-end
/console/RECORDS?starts_from=PAST-01-01&starts_by=PAST-12-31
/console/RECORDS?created_from=PAST-01-01&created_by=PAST-12-31
/console/RECORDS?q=0000-0000-00
/console/RECORDS?q=0000-00
/console/RECORDS?q=0000-0000
/console/RECORDS?q=0000-0042
/console/RECORDS?q=00000042
/console/RECORDS?q=EDRPOU
/console/RECORDS?q=аптека+NAME
/console/RECORDS?q=барвінок
/console/RECORDS?q=барвінок&sort=end
/console/RECORDS?q=аптека
/console/RECORDS?q=0000
/console/RECORDS?q=1002
/console/RECORDS?q=002&sort=end
/console/RECORDS?q=102
/console/RECORDS?q=немає
/console/contracts?status=VERIFIED
/console/contracts?status=VERIFIED&suspended=true
/console/contracts?status=VERIFIED&sort=end
/console/contracts?status=VERIFIED&q=барвінок
/console/contracts?status=expired
/console/contracts?status=early
/console/contracts?suspended=false
/console/contracts?merged=MERGED_FROM
/console/requests?status=SIGNED
/console/requests?status=DECLINED
/console/requests?status=open
/console/requests?status=nhs&sort=changed
/console/requests?assignee=me
/console/requests?assignee=nobody
/console/requests?assignee=OFFICIAL
/console/requests?assignee=OWNER
/cabinet/
/cabinet/RECORDS
/api/contracts
/api/contracts?status=VERIFIED
/api/contracts?date_from_end_date=YEAR-01-01&date_to_end_date=YEAR-12-31
/api/contracts?edrpou=EDRPOU
/api/contracts?contractor_owner_id=OWNER
/api/contracts?contract_number=0000-0000-0042`

// lists gives each contract the request that made it and each provider a new one, and times every list in turn with a provider's first page.
func (a *archive) lists() {
	a.seed(a.population, seedSignedRequests, seedRequests)
	year, provider := world.Today().Year(), a.providers/2
	values := strings.NewReplacer("YEAR", strconv.Itoa(year), "PAST", strconv.Itoa(year-10), "EDRPOU", strconv.Itoa(10_000_000+provider),
		"NAME", strconv.Itoa(100_000+provider), "OWNER", seededID(kindOwner, provider).String(), "OFFICIAL", a.Official.Employee.ID.String(),
		"COMMON", a.Programs["PMD_1"][0].String(), "RARE", a.Programs["ND_1"][0].String())

	report, slowest := newTable("at %d contracts | p50 ms | slowest | against a provider's first page", a.contracts), 0.0
	for _, pattern := range strings.Fields(listed) {
		token := a.Official.Token()
		if strings.HasPrefix(pattern, "/cabinet") {
			token = a.tokenOf(provider)
		}
		for _, records := range []string{"contracts", "requests"}[:1+strings.Count(pattern, "RECORDS")] {
			path := strings.Replace(pattern, "RECORDS", records, 1)
			var took, firstPages []time.Duration
			for range listsEach {
				anyone := a.tokenOf(rand.IntN(a.providers))
				firstPages = append(firstPages, timed(func() { a.read(anyone, "/api/contracts") }))
				took = append(took, timed(func() { a.read(token, values.Replace(path)) }))
			}
			times := ratio(median(took), median(firstPages))
			report.row("%s | %.1f | %.1f | %.1f", path, ms(median(took)), ms(percentile(took, 100)), times)
			if !strings.HasPrefix(path, "/api") {
				slowest = max(slowest, times)
			}
		}
	}
	report.print()
	a.conclude("slowest_list_vs_first_page", slowest)
}
