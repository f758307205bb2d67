package rules

import (
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// Application is the signed content that creates a request.
type Application struct {
	ContractorOwnerID      uuid.UUID                   `json:"contractor_owner_id"`
	ContractorBase         string                      `json:"contractor_base"`
	PaymentDetails         models.PaymentDetails       `json:"contractor_payment_details"`
	IDForm                 string                      `json:"id_form"`
	ConsentText            string                      `json:"consent_text"`
	StartDate              models.Date                 `json:"start_date,omitzero"`
	EndDate                models.Date                 `json:"end_date,omitzero"`
	ContractNumber         string                      `json:"contract_number,omitempty"`
	PreviousRequestID      *uuid.UUID                  `json:"previous_request_id,omitempty"`
	StatuteMD5             *string                     `json:"statute_md5,omitempty"`
	AdditionalDocumentMD5  *string                     `json:"additional_document_md5,omitempty"`
	Divisions              models.IDs                  `json:"contractor_divisions,omitempty"`
	MedicalPrograms        models.IDs                  `json:"medical_programs,omitempty"`
	RMSPAmount             *models.Decimal             `json:"contractor_rmsp_amount,omitempty"`
	Doctors                []models.DoctorRow          `json:"contractor_employee_divisions,omitempty"`
	ExternalContractorFlag bool                        `json:"external_contractor_flag,omitempty"`
	ExternalContractors    []models.ExternalContractor `json:"external_contractors,omitempty"`
}

// ApplicationSchema is the shape of an application for the contract type.
func ApplicationSchema(contractType models.ContractType) shape.Schema {
	if contractType == models.Reimbursement {
		return "ReimbursementApplication"
	}
	return "CapitationApplication"
}

// Request is what the application asks for. An amendment takes what it leaves out from its parent.
func (a Application) Request(contractType models.ContractType, contractor uuid.UUID, parent *models.WholeContract) models.ContractRequest {
	request := models.ContractRequest{
		Status:                      models.RequestNew,
		PreviousRequestID:           a.PreviousRequestID,
		ContractorDivisions:         a.Divisions,
		ContractorEmployeeDivisions: a.Doctors,
		Terms: models.Terms{
			Type: contractType, IDForm: a.IDForm, StartDate: a.StartDate, EndDate: a.EndDate,
			ContractNumber: a.ContractNumber, MedicalPrograms: a.MedicalPrograms,
			ContractorLegalEntityID: contractor, ContractorOwnerID: a.ContractorOwnerID, ContractorBase: a.ContractorBase,
			ContractorPaymentDetails: a.PaymentDetails, ContractorRMSPAmount: a.RMSPAmount,
			ExternalContractorFlag: a.ExternalContractorFlag, ExternalContractors: a.ExternalContractors,
		},
	}
	// A contract that cannot be amended lends nothing; rule 7 will say why.
	if parent == nil || !parent.Live() || parent.ContractorLegalEntityID != contractor || parent.Type != contractType {
		return request
	}
	request.ParentContractID, request.ContractNumber = &parent.ID, parent.ContractNumber
	request.StartDate = parent.StartDate
	if a.EndDate.IsZero() {
		request.EndDate = parent.EndDate
	}
	if len(a.Divisions) == 0 {
		request.ContractorDivisions = parent.Divisions
	}
	if len(a.MedicalPrograms) == 0 {
		request.MedicalPrograms = parent.MedicalPrograms
	}
	request.ContractorEmployeeDivisions = doctorsKept(*parent, request.ContractorDivisions)
	return request
}

// doctorsKept are the contract's doctor rows without those of the divisions that a new list drops.
func doctorsKept(contract models.WholeContract, divisions models.IDs) []models.DoctorRow {
	dropped := contract.Divisions.Without(divisions).Set()
	return slices.DeleteFunc(slices.Clone(contract.Doctors), func(row models.DoctorRow) bool { return dropped[row.DivisionID] })
}

// ReferenceFor names the dictionaries and parameters that the rules of create read for the request.
func ReferenceFor(request models.ContractRequest) []string {
	names := []string{request.Type.FormDictionary(), request.Type.ConsentDictionary(), ProgramParameter(request.IDForm)}
	if len(request.ExternalContractors) > 0 {
		names = append(names, models.DictionaryMedicalService)
	}
	return names
}
