package views

import "github.com/dohovir/dohovir/models"

// PrivateContract is a GB_CBP contract as the NHS's own system sent it.
type PrivateContract struct {
	ContractRecord
	External []External `json:"external_contractors,omitzero"`
}

// NewPrivateContract shows an empty list of external contractors if one was saved, and leaves out an unset one.
func NewPrivateContract(contract models.Contract, directory models.Directory) PrivateContract {
	shown := PrivateContract{ContractRecord: NewContractRecord(contract)}
	if contract.ExternalContractors != nil {
		shown.External = orEmpty(NewExternals(contract.ExternalContractors, directory))
	}
	return shown
}
