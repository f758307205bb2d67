package views

import "github.com/dohovir/dohovir/models"

// ContractRecord is a contract's own fields.
type ContractRecord struct {
	models.Contract
	ContractType models.ContractType `json:"contract_type"`
}

// ContractSummary is a contract in a list.
type ContractSummary struct {
	ContractRecord
	Owner     Person  `json:"contractor_owner"`
	Divisions []Named `json:"contractor_divisions"`
	// OldDivisions is the same list under the name that eHealth gave it in 2019.
	OldDivisions []Named `json:"contract_divisions"`
}

// Contract is a contract's details.
type Contract struct {
	ContractRecord
	Parties
}

// NewContractRecord shows a contract without looking anything up.
func NewContractRecord(contract models.Contract) ContractRecord {
	contract.Terms = withDefaults(contract.Terms)
	return ContractRecord{Contract: contract, ContractType: contract.Type}
}

// NewContractSummary shows a contract with its owner and the names of its divisions.
func NewContractSummary(contract models.Contract, owner models.Employee, divisions []Named) ContractSummary {
	divisions = orEmpty(divisions)
	return ContractSummary{ContractRecord: NewContractRecord(contract), Owner: NewPerson(owner), Divisions: divisions, OldDivisions: divisions}
}

// NewContract shows a contract with the registry as it is now.
func NewContract(contract models.WholeContract, directory models.Directory) Contract {
	return Contract{
		ContractRecord: NewContractRecord(contract.Contract),
		Parties:        newParties(contract.Terms, contract.Divisions, contract.Doctors, directory),
	}
}
