package workflows_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/workflows"
)

func TestContractExpiry(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	pharmacy := s.NewPharmacy()
	endingIn := func(days int, form string) registry.Contract {
		contract := pharmacy.NewContract(func(c *registry.Contract) { c.EndDate, c.IDForm = world.Today().AddDays(days), form })
		pharmacy.NewProvision(contract.ContractNumber, contract.MedicalPrograms[0], pharmacy.Divisions[0].ID)
		return contract
	}
	overdue, lastDay := endingIn(-1, "PMD_1"), endingIn(0, "ND_1")
	run := func(earlier store.Ended) (total store.Ended) {
		env := skippingTime(s)
		env.ExecuteWorkflow(workflows.ContractExpiry, earlier)
		require.NoError(t, env.GetWorkflowResult(&total))
		return total
	}

	assert.Equal(t, store.Ended{Contracts: 11, Provisions: 21}, run(store.Ended{Contracts: 10, Provisions: 20}), "it adds to the counts of earlier runs in its chain")
	assert.Equal(t, store.Ended{}, run(store.Ended{}), "a second run finds nothing")
	assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contracts WHERE id = $1 AND status = 'TERMINATED' AND status_reason = 'auto_expired'`, overdue.ID))
	assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM contracts WHERE id = $1 AND status = 'VERIFIED'`, lastDay.ID))
}
