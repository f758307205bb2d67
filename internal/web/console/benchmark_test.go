package console_test

import (
	"fmt"
	"io"
	"net/http"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/webtest"
	"github.com/dohovir/dohovir/models"
)

// fill adds copies of one contract, 50 to each of new providers, ten created every ten minutes; a provider's last is live.
// It goes round the triggers, whose audit trail no list reads.
func (s site) fill(t testing.TB, count int) {
	t.Helper()
	model := s.NewClinic().NewContract()
	_, err := s.SQL.Exec(fmt.Sprintf(`
		BEGIN;
		SET LOCAL session_replication_role = replica;
		INSERT INTO legal_entities SELECT md5('provider' || n)::uuid, 'Вигадана клініка ' || md5(n::text), (10000000 + n)::text,
			'MSP', 'ACTIVE', true, true, false FROM generate_series(0, %[1]d / 50) n;
		INSERT INTO contracts (id, contractor_legal_entity_id, status, is_suspended, contract_number, start_date, end_date,
			inserted_at, updated_at, inserted_by, updated_by, is_active, type, id_form, contractor_owner_id, contractor_base,
			contractor_payment_details, nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, issue_city)
		SELECT gen_random_uuid(), md5('provider' || n / 50)::uuid, CASE n %% 50 WHEN 49 THEN 'VERIFIED' ELSE 'TERMINATED' END,
			n %% 5000 = 49, to_char(n, 'FM"1111-"0000"-"0000'), ends - 364, ends,
			created, created, inserted_by, updated_by, true, type, id_form, contractor_owner_id, contractor_base,
			contractor_payment_details, nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, issue_city
		FROM contracts, generate_series(0, %[1]d - 1) n, LATERAL (SELECT
			current_date + n / 50 %% 365 - (49 - n %% 50) * 365 AS ends, now() - (%[1]d - n) / 10 * interval '10 minutes' AS created) dates
		WHERE id = '%[2]s';
		COMMIT`, count, model.ID))
	require.NoError(t, err)
}

func benchmark(b *testing.B, r *webtest.Reader, name, path string) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			r.Open(path)
		}
	})
}

func BenchmarkRequestPage(b *testing.B) {
	s := startSite(b)
	for _, divisions := range []int{25, 2500} {
		pharmacy := s.NewPharmacy()
		pharmacy.Divisions = pharmacy.NewDivisions(divisions)
		benchmark(b, s.official(b), fmt.Sprint("divisions=", divisions), pathOf(pharmacy.NewRequest().Reach(models.RequestPendingNHSSign)))
	}
}

func BenchmarkContractList(b *testing.B) {
	for _, count := range []int{10_000, 1_000_000} {
		b.Run(fmt.Sprint("contracts=", count), func(b *testing.B) {
			s := startSite(b)
			s.fill(b, count)
			_, err := s.SQL.Exec(`VACUUM ANALYZE`)
			require.NoError(b, err)
			r := s.official(b)
			benchmark(b, r, "home", "/console/")
			for _, query := range []string{
				"page=1", "page=200", "sort=end", "sort=status", "status=VERIFIED&sort=-start", "suspended=true",
				"status=expired", "status=early", "q=10000150", "q=1111-0000-77", "q=1111000077", "q=0000-7749", "q=1111-", "q=1111-000", "ends_by=2000-01-01", "q=c4ca4238", "q=клініка", "q=нічого", "type=GB_CBP",
			} {
				benchmark(b, r, query, "/console/contracts?"+query)
			}
			// The last 70 days hold 100,000 contracts.
			for _, format := range []string{"csv", "xlsx"} {
				benchmarkExport(b, r, format+"/recent", "/console/contracts/export."+format+"?created_from="+world.Today().AddDays(-69).String())
				benchmarkExport(b, r, format+"/all", "/console/contracts/export."+format)
			}
		})
	}
}

// benchmarkExport reports the most live heap that the process held during a download.
func benchmarkExport(b *testing.B, r *webtest.Reader, name, path string) {
	b.Run(name, func(b *testing.B) {
		runtime.GC()
		done, peak := make(chan struct{}), make(chan uint64)
		go func() {
			live, most := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
			for ticks := time.Tick(10 * time.Millisecond); ; {
				select {
				case <-ticks:
					metrics.Read(live)
					most = max(most, live[0].Value.Uint64())
				case <-done:
					peak <- most
					return
				}
			}
		}()
		var size int64
		for b.Loop() {
			response, err := r.Client.Get(r.URL + path)
			require.NoError(b, err)
			require.Equal(b, http.StatusOK, response.StatusCode)
			size, err = io.Copy(io.Discard, response.Body)
			require.NoError(b, err)
			require.NoError(b, response.Body.Close())
		}
		close(done)
		b.ReportMetric(float64(<-peak)/1e6, "peak-heap-MB")
		b.ReportMetric(float64(size)/1e6, "file-MB")
	})
}
