package api_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/workflows"
)

func TestRequestBecomesContract(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)

	t.Run("capitation", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor := clinic.NewDoctorRow()
		request := clinic.NewRequest(func(a *rules.Application) { a.Doctors = []models.DoctorRow{doctor} }).Reach(models.RequestSigned)

		contract := world.Data[views.Contract](clinic.Owner.Call(http.MethodGet, "/api/contracts/"+request.Contract.ID.String(), nil))
		assert.Equal(t, request.Contract, contract, "sign_msp answers with what a later read shows")
		assert.Equal(t, models.ContractVerified, contract.Status)
		assert.Regexp(t, `^0000(-[\dAEHKMPTX]{4}){2}$`, contract.ContractNumber)
		assert.Equal(t, "1250000.25", contract.NHSContractPrice.String())
		require.Len(t, contract.Doctors, 1)
		assert.Equal(t, doctor.EmployeeID, contract.Doctors[0].Employee.ID)
		assert.Equal(t, &contract.ID, request.Details().ContractID)

		var final models.RequestStatus
		require.NoError(t, s.Temporal.GetWorkflow(t.Context(), workflows.RequestWorkflowID(request.ID), "").Get(t.Context(), &final))
		assert.Equal(t, models.RequestSigned, final)
	})

	t.Run("reimbursement", func(t *testing.T) {
		request := s.NewPharmacy().NewRequest(func(a *rules.Application) { a.IDForm = "INSULIN_1" }).Reach(models.RequestSigned)
		assert.Equal(t, s.Programs["INSULIN_1"], request.Contract.MedicalPrograms)
	})

	t.Run("a new request ends the open one and its run", func(t *testing.T) {
		clinic := s.NewClinic()
		first := clinic.NewRequest().Reach(models.RequestPendingNHSSign)
		clinic.NewRequest().Reach(models.RequestNew)

		var final models.RequestStatus
		require.NoError(t, s.Temporal.GetWorkflow(t.Context(), workflows.RequestWorkflowID(first.ID), "").Get(t.Context(), &final))
		assert.Equal(t, models.RequestTerminated, final)
		assert.Equal(t, models.ReasonSuperseded, first.Details().StatusReason)
	})
}
