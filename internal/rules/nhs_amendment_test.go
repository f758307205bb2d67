package rules_test

import (
	"encoding/json"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func TestWhichContractsTheNHSCanAmend(t *testing.T) {
	const ended = "409 Can not update terminated contract"
	for name, c := range map[string]struct {
		change func(*models.Contract)
		want   string
	}{
		"live":            {func(*models.Contract) {}, ""},
		"on its last day": {func(c *models.Contract) { c.EndDate = today }, ""},
		"overdue":         {func(c *models.Contract) { c.EndDate = today.AddDays(-1) }, ended},
		"terminated":      {func(c *models.Contract) { c.Status, c.IsSuspended = models.ContractTerminated, true }, ended},
		"suspended":       {func(c *models.Contract) { c.IsSuspended = true }, "409 suspended contract should be updated by contractor_owner"},
		"GB_CBP":          {func(c *models.Contract) { c.Type = models.GBCBP }, "409 Contract with type GB_CBP can't be updated via Contract Request"},
	} {
		contract := liveContract()
		c.change(&contract)
		assert.Equal(t, c.want, verdict(rules.ContractCanBeAmendedByNHS(contract, today)), name)
	}
}

func TestTermsOfAnAmendmentByTheNHS(t *testing.T) {
	reference := models.Reference{Dictionaries: map[string]map[string]string{models.DictionaryPaymentMethod: {"BACKWARD": ""}}}
	signerLeft := func(d models.Directory) { d.Employees[officialID] = dismissed(d.Employees[officialID]) }
	for name, c := range map[string]struct {
		content string
		world   func(models.Directory)
		// An obstacle is a refusal that no other terms would avoid.
		want       string
		isObstacle bool
	}{
		"a new price":         {content: `{"nhs_contract_price": 200, "contract_type": "CAPITATION"}`},
		"no price":            {content: `{"nhs_contract_price": null}`, want: "422 Field nhs_contract_price could not be empty"},
		"a negative price":    {content: `{"nhs_contract_price": -1}`, want: "422 Contract price could not be negative"},
		"an unknown method":   {content: `{"nhs_payment_method": "CASH"}`, want: "422 value is not allowed in enum"},
		"another type":        {content: `{"contract_type": "REIMBURSEMENT"}`, want: "409 Contract_type does not correspond to previously created content"},
		"a provider's signer": {content: `{"nhs_signer_id": "` + ownerID.String() + `"}`, want: "422 Employee doesn't belong to legal_entity"},
		"its signer has left": {`{}`, signerLeft, "422 Employee must be active", false},
		"a division has closed": {
			`{}`, func(d models.Directory) { delete(d.Divisions, divisionID) }, "422 Division must be active and within current legal_entity", true,
		},
	} {
		parent := models.WholeContract{Contract: liveContract(), Divisions: models.IDs{divisionID}}
		parent.ID, parent.NHSSignerID = uuid.New(), new(officialID)
		amendment, directory := rules.Unamended(parent.Contract), soundDirectory()
		require.NoError(t, json.Unmarshal([]byte(c.content), &amendment))
		assert.Empty(t, rules.NHSTermsOf(parent.Terms).Differing(rules.NHSTermsOf(soundTerms())), "%s: the parent stays as it is", name)
		if c.world != nil {
			c.world(directory)
		}
		p := rules.Progress{Request: amendment.Request(parent), Parent: &parent, Directory: directory, Today: today}
		assert.Equal(t, c.want, verdict(amendment.Check(p, reference)), name)
		assert.Equal(t, c.isObstacle, p.AmendmentObstacle() != nil, name)
	}
}
