package registry_test

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/models"
)

var benchmarkContracts = flag.Int("contracts", 3000, "the smaller of the two sizes that BenchmarkImport loads")

// BenchmarkImport loads contracts that have a division and a doctor row each, and then
// the same file again, at two sizes. Live memory should be the same at both.
func BenchmarkImport(b *testing.B) {
	for _, contracts := range []int{*benchmarkContracts, 10 * *benchmarkContracts} {
		b.Run(fmt.Sprint(contracts), func(b *testing.B) {
			db := newDatabase(b)
			var first, again float64
			var peak uint64
			watched := options()
			watched.Progress = func(int) { peak = max(peak, liveHeap()) }
			load := func(path string) (seconds float64) {
				file, err := os.Open(path)
				require.NoError(b, err)
				defer file.Close()
				start := b.Elapsed()
				_, err = registry.Import(b.Context(), db.store, file, watched)
				require.NoError(b, err)
				return (b.Elapsed() - start).Seconds()
			}
			for range b.N {
				b.StopTimer()
				path := writeContracts(db, contracts)
				b.StartTimer()
				first += load(path)
				again += load(path)
			}
			b.ReportMetric(float64(b.N*contracts)/first, "new/s")
			b.ReportMetric(float64(b.N*contracts)/again, "unchanged/s")
			b.ReportMetric(float64(peak)/(1<<20), "live-MB")
		})
	}
}

func liveHeap() uint64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return memory.HeapAlloc
}

// writeContracts stores 100 providers, and writes a file of their contracts, of which one in ten is live.
func writeContracts(db database, count int) string {
	providers := make([]registry.Document, 100)
	for i := range providers {
		providers[i] = newPharmacy()
		providers[i].Contracts = nil
		db.load(providers[i])
	}
	path := filepath.Join(db.t.TempDir(), "contracts.json")
	file, err := os.Create(path)
	require.NoError(db.t, err)
	out := bufio.NewWriter(file)
	separator := `{"contracts": [`
	for i := range count {
		turn := i / len(providers)
		contract := newContract(providers[i%len(providers)], 2030+turn/10)
		if turn%10 > 0 {
			contract.Status = models.ContractTerminated
		}
		fmt.Fprint(out, separator)
		require.NoError(db.t, json.NewEncoder(out).Encode(contract))
		separator = ","
	}
	fmt.Fprint(out, "]}")
	require.NoError(db.t, out.Flush())
	require.NoError(db.t, file.Close())
	return path
}
