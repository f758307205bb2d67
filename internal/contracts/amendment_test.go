package contracts_test

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

const (
	parentHasEnded = "Parent contract can’t be updated"
	doctorsChanged = "Employee can't be updated via Contract Request"
)

func TestAmendmentIsSigned(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("it replaces a suspended capitation contract", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor := clinic.NewDoctorRow()
		parent := clinic.NewContract(staffedBy(doctor))
		actOn(parent.ID, "suspend", s.Official, fields{"reason": "Змінився власник"}).OK()
		end := parent.EndDate.AddDays(60)
		child := clinic.NewRequest(world.Amending(parent.Terms), func(a *rules.Application) { a.EndDate = end }).Reach(models.RequestSigned).Contract

		assert.Equal(t, parent.ContractNumber, child.ContractNumber)
		assert.Equal(t, &parent.ID, child.ParentContractID)
		assert.Equal(t, []models.Date{parent.StartDate, end}, []models.Date{child.StartDate, child.EndDate})
		assert.True(t, child.Live())
		assert.False(t, child.IsSuspended)
		assertEvents(t, s, child.ID)

		retired := readContract(s, parent.ID)
		assert.Equal(t, models.ReasonAmended, retired.StatusReason)
		assert.Equal(t, parent.EndDate, retired.EndDate)
		assertEvents(t, s, parent.ID, "is_suspended=true", "status=TERMINATED")

		assert.Empty(t, doctorsOf(s, parent.ID, ""))
		assert.Len(t, doctorsOf(s, parent.ID, "?is_active=false"), 1)
		reopened := doctorsOf(s, child.ID, "")
		require.Len(t, reopened, 1)
		assert.Equal(t, doctor, reopened[0].DoctorRow)
	})

	t.Run("only what it drops loses its provisions", func(t *testing.T) {
		pharmacy := s.NewPharmacy()
		parent, programs, outlets := pharmacy.NewContract(withForm("GENERAL")), s.Programs["GENERAL"], pharmacy.DivisionIDs()
		provision := func(program, outlet int) uuid.UUID {
			return pharmacy.NewProvision(parent.ContractNumber, programs[program], outlets[outlet]).ID
		}
		kept, ofProgram, ofOutlet := provision(0, 0), provision(1, 0), provision(0, 1)
		elsewhere := pharmacy.NewProvision(pharmacy.NewContract().ContractNumber, s.Programs["PMD_1"][0], outlets[1]).ID
		const gone = models.DeactivatedWithContract

		same := pharmacy.NewRequest(world.Amending(parent.Terms), func(a *rules.Application) { a.Divisions = nil }).Reach(models.RequestSigned).Contract
		assert.Equal(t, programs, same.MedicalPrograms)
		assert.Len(t, same.Divisions, 2)
		assert.Equal(t, endReasons{kept: "", ofProgram: "", ofOutlet: "", elsewhere: ""}, provisionsOf(t, pharmacy))

		smaller := pharmacy.NewRequest(world.Amending(parent.Terms), func(a *rules.Application) {
			a.MedicalPrograms, a.Divisions = programs[:1], outlets[:1]
		}).Reach(models.RequestSigned).Contract
		assert.Equal(t, &same.ID, smaller.ParentContractID)
		assert.Equal(t, endReasons{kept: "", ofProgram: gone, ofOutlet: gone, elsewhere: ""}, provisionsOf(t, pharmacy))

		terminate(smaller.ID, pharmacy.Owner).OK()
		assert.Equal(t, endReasons{kept: gone, ofProgram: gone, ofOutlet: gone, elsewhere: ""}, provisionsOf(t, pharmacy))
	})

	t.Run("a terminated parent is refused at every step", func(t *testing.T) {
		for status, next := range map[models.RequestStatus]models.Action{
			models.RequestInProcess: models.ActionApprove, models.RequestApproved: models.ActionApproveMSP,
			models.RequestPendingNHSSign: models.ActionSignNHS, models.RequestNHSSigned: models.ActionSignMSP,
		} {
			clinic := s.NewClinic()
			parent := clinic.NewContract()
			request := clinic.NewRequest(world.Amending(parent.Terms)).Reach(status)
			terminate(parent.ID, s.Official).OK()
			apitest.Refused(t, request.Do(next), 409, parentHasEnded)
			assert.Equal(t, status, request.Details().Status)
			apitest.Refused(t, clinic.NewRequest(world.Amending(parent.Terms)).Do(models.ActionCreate), 409, "Can not update terminated contract")
		}
	})
}
