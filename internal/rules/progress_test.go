package rules_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

func entriesOf(err error) (entries []string) {
	if refused, found := refusal.From(err); found {
		for _, fault := range refused.Faults {
			entries = append(entries, fault.Entry)
		}
	}
	return entries
}

func TestWhatLaterStepsCheckAgain(t *testing.T) {
	t.Parallel()
	const (
		inactive   = "422 Legal entity in contract request should be active"
		unverified = "422 Legal entity is not verified by NHS"
		noOwner    = "422 Contractor owner must be active within current legal entity in contract request"
		noDivision = "422 Division must be active and within current legal_entity"
		noSigner   = "422 Employee must be active"
	)
	for _, c := range []struct {
		name   string
		change func(models.Directory)
		// want is for approve, approve_msp, sign_nhs and sign_msp.
		want [4]string
	}{
		{"nothing", func(models.Directory) {}, [4]string{}},
		{"suspended", func(d models.Directory) {
			edit(d.Entities, clinicID, func(e *models.LegalEntity) { e.Status = models.EntitySuspended })
		}, [4]string{inactive, inactive, inactive, inactive}},
		{"no longer verified", func(d models.Directory) {
			edit(d.Entities, clinicID, func(e *models.LegalEntity) { e.NHSVerified = false })
		}, [4]string{unverified, inactive, unverified, "409 Legal entity is not verified"}},
		{"the owner has left", func(d models.Directory) {
			d.Employees[ownerID] = dismissed(d.Employees[ownerID])
		}, [4]string{noOwner, noOwner, noOwner, noOwner}},
		{"the NHS's signer has left", func(d models.Directory) {
			d.Employees[officialID] = dismissed(d.Employees[officialID])
		}, [4]string{noSigner, noSigner, "409 Invalid employee status", ""}},
		{"the division is another's", func(d models.Directory) {
			edit(d.Divisions, divisionID, func(d *models.Division) { d.LegalEntityID = otherID })
		}, [4]string{noDivision, noDivision, noDivision, noDivision}},
	} {
		p := soundProgress()
		c.change(p.Directory)
		for i, action := range []models.Action{"approve", "approve_msp", "sign_nhs", "sign_msp"} {
			assert.Equal(t, c.want[i], verdict(p.StillValid(action)), "%s at %s", c.name, action)
		}
	}
}

func TestAnAmendmentUndoesNothing(t *testing.T) {
	t.Parallel()
	const changed, ended = "409 Parent contract has changed since this request was made", "409 Parent contract can’t be updated"
	since := func(record models.RecordType, values string) func(*rules.Progress) {
		return func(p *rules.Progress) {
			p.ParentHistory = []models.AuditEntry{{RecordType: record, OldValues: "{}", NewValues: values}}
		}
	}
	for _, c := range []struct {
		name   string
		change func(*rules.Progress)
		want   string
	}{
		{"suspended before", func(p *rules.Progress) { p.Parent.IsSuspended = true }, ""},
		{"resumed since", since(models.RecordContract, `{"is_suspended": false, "reason": "x"}`), ""},
		{"suspended since", since(models.RecordContract, `{"is_suspended": true, "reason": "x"}`), changed},
		{"prolonged", since(models.RecordContract, `{"end_date": "2031-01-01"}`), changed},
		{"changed hands", since(models.RecordContract, `{"contractor_legal_entity_id": "x"}`), changed},
		{"lost a division", since(models.RecordDivision, `{"is_active": false}`), changed},
		{"gained a doctor", func(p *rules.Progress) { p.Parent.Doctors = []models.DoctorRow{doctorRow("900")} }, "422 Employee can't be updated via Contract Request"},
		{"terminated", func(p *rules.Progress) { p.Parent.Status = models.ContractTerminated }, ended},
		{"on its last day", func(p *rules.Progress) { p.Parent.EndDate = today }, ""},
		{"past its last day", func(p *rules.Progress) { p.Parent.EndDate = today.AddDays(-1) }, ended},
	} {
		p := soundProgress()
		p.Parent = &models.WholeContract{Contract: liveContract()}
		c.change(&p)
		assert.Equal(t, c.want, verdict(p.StillValid(models.ActionSignMSP)), c.name)
	}
}

func TestNamesAfterFreezing(t *testing.T) {
	t.Parallel()
	rename := func(e *models.LegalEntity) { e.Name = "Інший" }
	marry := func(e *models.Employee) { e.Party.LastName = "Інша" }
	for _, c := range []struct {
		change func(models.Directory)
		entry  string
		// The NHS has signed by sign_msp, so its own names no longer matter then.
		stopsProvider bool
	}{
		{func(d models.Directory) { edit(d.Entities, clinicID, rename) }, "$.contractor_legal_entity.name", true},
		{func(d models.Directory) { edit(d.Entities, clinicID, func(e *models.LegalEntity) { e.EDRPOU = "2" }) }, "$.contractor_legal_entity.edrpou", true},
		{func(d models.Directory) { edit(d.Employees, ownerID, marry) }, "$.contractor_owner.party.last_name", true},
		{func(d models.Directory) { edit(d.Entities, nhsID, rename) }, "$.nhs_legal_entity.name", false},
		{func(d models.Directory) { edit(d.Employees, officialID, marry) }, "$.nhs_signer.party.last_name", false},
	} {
		p := soundProgress()
		frozen := views.NewRequest(p.Request, p.Directory).Parties
		edit(p.Directory.Divisions, divisionID, func(d *models.Division) { d.Name = "Нова назва" })
		assert.NoError(t, p.PartiesAreAsFrozen(models.ActionSignNHS, frozen))
		c.change(p.Directory)
		assert.Equal(t, []string{c.entry}, entriesOf(p.PartiesAreAsFrozen(models.ActionSignNHS, frozen)))
		assert.Equal(t, c.stopsProvider, p.PartiesAreAsFrozen(models.ActionSignMSP, frozen) != nil, c.entry)
	}
}

func TestAnApprovalIsBoundToItsTerms(t *testing.T) {
	t.Parallel()
	assert.NoError(t, rules.DecisionNamesTerms(rules.Decision{}, soundTerms()), "clients that name no terms keep working")
	for _, c := range []struct {
		change func(*rules.NHSTerms)
		want   []string
	}{
		{func(seen *rules.NHSTerms) { seen.Price = new(models.MustDecimal("100.00")) }, nil},
		{func(seen *rules.NHSTerms) { seen.Price = new(models.MustDecimal("100.01")) }, []string{"$.nhs_terms.nhs_contract_price"}},
		{func(seen *rules.NHSTerms) { seen.Price = nil }, []string{"$.nhs_terms.nhs_contract_price"}},
		{func(seen *rules.NHSTerms) { seen.SignerID = &otherID }, []string{"$.nhs_terms.nhs_signer_id"}},
		{func(seen *rules.NHSTerms) { seen.SignerBase = "" }, []string{"$.nhs_terms.nhs_signer_base"}},
		{func(seen *rules.NHSTerms) { seen.PaymentMethod = "FORWARD" }, []string{"$.nhs_terms.nhs_payment_method"}},
		{func(seen *rules.NHSTerms) { seen.IssueCity, seen.Misc = "Львів", "x" }, []string{"$.nhs_terms.issue_city", "$.nhs_terms.misc"}},
	} {
		seen := rules.NHSTermsOf(soundTerms())
		c.change(&seen)
		assert.Equal(t, c.want, entriesOf(rules.DecisionNamesTerms(rules.Decision{NHSTerms: &seen}, soundTerms())))
	}
}
