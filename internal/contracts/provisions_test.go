package contracts_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func orderUnder(contract registry.Contract, divisions ...uuid.UUID) fields {
	return fields{"contract_number": contract.ContractNumber, "medical_program_id": contract.MedicalPrograms[0], "divisions": divisions}
}

func sendOrder(pharmacy *world.Provider, order fields) world.Reply {
	return pharmacy.Owner.Call(http.MethodPost, provisionsPath, world.Signed(pharmacy.Owner.Sign(order)))
}

func noContract(number string) string {
	return "Your legal entity has no reimbursement contract with number " + number + " or it is not active"
}

type statementCount int

func (c *statementCount) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	*c++
	return ctx
}

func (*statementCount) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

func TestProvisions(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	local := newProgram(s, models.ProgramMedication, models.FundingLocal, true)
	list := func(by *world.Person, query string) []models.Provision {
		return world.Data[[]models.Provision](by.Call(http.MethodGet, provisionsPath+query, nil))
	}

	t.Run("create, list and deactivate", func(t *testing.T) {
		pharmacy, stranger := s.NewPharmacy(), s.NewPharmacy()
		contract, owner := pharmacy.NewContract(), pharmacy.Owner
		order := orderUnder(contract, pharmacy.DivisionIDs()...)
		envelope := owner.Sign(order)
		reply := assertRepeats(t, func(headers ...string) world.Reply {
			return owner.Call(http.MethodPost, provisionsPath, world.Signed(envelope), headers...)
		})
		assert.Equal(t, http.StatusCreated, reply.Status)
		created := world.Data[[]models.Provision](reply)
		require.Len(t, created, 2)
		assert.ElementsMatch(t, created, list(owner, ""))
		assert.Equal(t, 2, s.Count(t, `SELECT count(*) FROM audit_entries WHERE record_type = 'medical_program_provisions' AND changed_by = $1`, owner.User.ID))
		documents := owner.Call(http.MethodGet, contractPath(contract.ID), nil).Envelope().Urgent.Documents
		require.Len(t, documents, 1)
		assert.Equal(t, envelope, s.Call("", http.MethodGet, documents[0].URL, nil).OK().Body)

		byEntity := "?legal_entity_id=" + pharmacy.ID.String()
		assert.Empty(t, list(stranger.Owner, byEntity))
		assert.Len(t, list(s.Official, byEntity), 2)
		assert.Len(t, list(s.Official, "?contract_number="+contract.ContractNumber), 2)
		assert.Empty(t, list(owner, "?contract_number=0000-0000-0000"))
		assert.Empty(t, list(owner, "?medical_program_id="+local.String()))
		assert.Equal(t, created[:1], list(owner, "?division_id="+pharmacy.Divisions[0].ID.String()))

		deactivate := func(id uuid.UUID, by *world.Person, headers ...string) world.Reply {
			return by.Call(http.MethodPatch, provisionsPath+"/"+id.String()+"/actions/deactivate", nil, headers...)
		}
		id := created[0].ID
		apitest.Refused(t, deactivate(uuid.New(), owner), 404, "Medical program provision not found")
		apitest.Refused(t, deactivate(id, stranger.Owner), 409, "Medical program provision does not belong to user’s legal entity")
		stopped := world.Data[models.Provision](assertRepeats(t, func(headers ...string) world.Reply { return deactivate(id, owner, headers...) }))
		apitest.Refused(t, deactivate(id, owner), 409, "Medical program provision is inactive")
		assertAudit(t, s, id, owner.User.ID, `{"is_active": false, "deactivate_reason": "MANUAL_DEACTIVATION"}`)
		assert.Equal(t, []models.Provision{stopped}, list(owner, "?is_active=false"))

		apitest.Refused(t, sendOrder(pharmacy, order), 422, "Division already provides the medical program", "$.divisions.[1]")
		sendOrder(pharmacy, orderUnder(contract, pharmacy.Divisions[0].ID)).OK()
	})

	t.Run("2,500 divisions take as many statements as one", func(t *testing.T) {
		var count statementCount
		counted, err := store.Open(t.Context(), store.Options{URL: s.DatabaseURL, MaxConnections: 1, Tracer: &count})
		require.NoError(t, err)
		defer counted.Close()
		parts := s.Service.Parts
		parts.Store = counted
		service := core.New(parts)
		pharmacy := s.NewPharmacy()
		contract, owner := pharmacy.NewContract(), pharmacy.Owner
		create := func(size int) statementCount {
			pharmacy.Divisions, count = pharmacy.NewDivisions(size), 0
			_, err := service.Contracts.CreateProvisions(t.Context(), once.Call{
				Caller: models.Caller{User: owner.User, Party: owner.Party, Client: pharmacy.LegalEntity},
				Body:   s.JSON(world.Signed(owner.Sign(orderUnder(contract, pharmacy.DivisionIDs()...)))),
			})
			require.NoError(t, err)
			return count
		}
		create(1) // The first also stores the signer's certificate.
		one := create(1)
		t.Logf("%d statements", one)
		assert.Positive(t, one)
		assert.Equal(t, one, create(2500))
		assert.Equal(t, 2502, owner.Call(http.MethodGet, provisionsPath, nil).Envelope().Paging.TotalEntries)
	})

	t.Run("a local programme needs no contract, and may serve several clinics", func(t *testing.T) {
		pharmacy := s.NewPharmacy(func(e *models.LegalEntity) { e.Status = models.EntitySuspended })
		for range 2 {
			clinic := s.NewClinic().ID
			order := fields{"medical_program_id": local, "msp_legal_entity_id": clinic, "divisions": pharmacy.DivisionIDs()}
			created := world.Data[[]models.Provision](sendOrder(pharmacy, order))
			require.Len(t, created, 2)
			assert.Equal(t, &clinic, created[0].MSPLegalEntityID)
			apitest.Refused(t, sendOrder(pharmacy, order), 422, "Division already provides the medical program")
		}
	})

	t.Run("refusals create nothing", func(t *testing.T) {
		pharmacy, stranger := s.NewPharmacy(), s.NewPharmacy()
		outlet, closed := pharmacy.Divisions[0].ID, pharmacy.NewDivisions(1, func(d *models.Division) { d.Status = "INACTIVE" })[0].ID
		sound := orderUnder(pharmacy.NewContract(), outlet)

		for _, unusable := range []registry.Contract{
			stranger.NewContract(), pharmacy.NewContract(ended), pharmacy.NewContract(private), pharmacy.NewContract(lasting(-300, -200)),
		} {
			number := unusable.ContractNumber
			apitest.Refused(t, sendOrder(pharmacy, sound.with(fields{"contract_number": number})), 422, noContract(number), "$.contract_number")
		}
		const program, notFound = "medical_program_id", "Medical program not found"
		for _, c := range []struct {
			change  fields
			message string
			entries []string
		}{
			{fields{"divisions": models.IDs{}}, "expected a minimum of 1 items but got 0", []string{"$.divisions"}},
			{fields{program: uuid.New()}, notFound, []string{"$." + program}},
			{fields{program: newProgram(s, models.ProgramMedication, "PERSON", true)}, notFound, []string{"$." + program}},
			{fields{program: newProgram(s, models.ProgramMedication, models.FundingNHS, false)}, notFound, []string{"$." + program}},
			{fields{"contract_number": nil}, "Contract number should be submitted for medical program with NHS funding source", []string{"$.contract_number"}},
			{fields{program: s.Programs["ND_1"][0]}, "Medical program does not belong to contract", []string{"$." + program}},
			{fields{program: local}, "MSP legal entity should be submitted for medical program with LOCAL funding source", []string{"$.msp_legal_entity_id"}},
			{fields{program: local, "msp_legal_entity_id": uuid.New()}, "MSP legal entity is not found or is not active", []string{"$.msp_legal_entity_id"}},
			{fields{"divisions": models.IDs{outlet, outlet}}, "Division list has duplicated identifiers in the request", []string{"$.divisions.[1]"}},
			{fields{"divisions": models.IDs{closed, outlet, stranger.Divisions[0].ID, uuid.New()}},
				"Division must be active and within current legal_entity", []string{"$.divisions.[0]", "$.divisions.[2]", "$.divisions.[3]"}},
		} {
			apitest.Refused(t, sendOrder(pharmacy, sound.with(c.change)), 422, c.message, c.entries...)
		}
		post := func(envelope []byte) world.Reply {
			return pharmacy.Owner.Call(http.MethodPost, provisionsPath, world.Signed(envelope))
		}
		apitest.Refused(t, post(s.JSON(sound)), 400, "document must contain 1 signature and 0 stamps but contains 0 signatures and 0 stamps")
		apitest.Refused(t, post(pharmacy.NewPerson(models.EmployeeAdmin).Sign(sound)), 422, "Does not match the signer drfo")
		assert.Empty(t, provisionsOf(t, pharmacy))

		pharmacy.Change(func(e *models.LegalEntity) { e.Status = models.EntityReorganized })
		apitest.Refused(t, sendOrder(pharmacy, sound), 422, "Legal entity is not active")
		apitest.Refused(t, pharmacy.Owner.Call(http.MethodGet, provisionsPath, nil), 422, "Legal entity is not active")
	})

	t.Run("the NHS cannot provide in a pharmacy's place", func(t *testing.T) {
		order := fields{"medical_program_id": local, "msp_legal_entity_id": s.NewClinic().ID, "divisions": s.NewPharmacy().DivisionIDs()}
		reply := s.Call(s.Official.NewToken(time.Hour, models.ScopeProvisionWrite), http.MethodPost, provisionsPath, world.Signed(s.Official.Sign(order)))
		apitest.Refused(t, reply, 422, "Division must be active and within current legal_entity")
	})
}
