package contracts_test

import (
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

// atTheWrite stops a racer when it has judged and begins to write. Without its lock the next would judge the same state.
const atTheWrite = `LOCK audit_entries IN SHARE MODE`

// bothWays runs a race once with each side ahead.
func bothWays(t *testing.T, first, second string, race func(t *testing.T, inOrder func(a, b func()) []func(), firstAhead bool)) {
	t.Helper()
	t.Run(first+" before "+second, func(t *testing.T) { race(t, func(a, b func()) []func() { return []func(){a, b} }, true) })
	t.Run(second+" before "+first, func(t *testing.T) { race(t, func(a, b func()) []func() { return []func(){b, a} }, false) })
}

func TestContractRaces(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	// nextWeek stands for a worker on the far side of a contract's last midnight.
	parts := s.Service.Parts
	parts.Now = func() time.Time { return time.Now().AddDate(0, 0, 7) }
	nextWeek := core.New(parts)
	expire := func(t *testing.T, ended *store.Ended) func() {
		return func() {
			var err error
			*ended, err = nextWeek.Contracts.Expire(t.Context(), 10)
			assert.NoError(t, err)
		}
	}
	const gone = models.DeactivatedWithContract

	t.Run("both parties terminate", func(t *testing.T) {
		clinic := s.NewClinic()
		id := clinic.NewContract().ID
		var second world.Reply
		s.Collide(t, atTheWrite, func() { terminate(id, clinic.Owner).OK() }, func() { second = terminate(id, s.Official) })
		apitest.Refused(t, second, 409, alreadyEnded)
		assertEvents(t, s, id, "status=TERMINATED")
	})

	t.Run("a retry overtakes its first attempt", func(t *testing.T) {
		clinic := s.NewClinic()
		id, envelope := clinic.NewContract().ID, clinic.Owner.Sign(clinic.NewDoctorRow())
		send := func() { sendDoctorUpdate(id, clinic.Owner, envelope, keyHeader, id.String()).OK() }
		s.Collide(t, atTheWrite, send, send)
		assert.Equal(t, 1, s.Count(t, `SELECT count(*) FROM documents WHERE record_id = $1`, id))
	})

	bothWays(t, "terminate", "expiry", func(t *testing.T, inOrder func(a, b func()) []func(), terminated bool) {
		pharmacy := s.NewPharmacy()
		contract := pharmacy.NewContract(lasting(-100, 2))
		provision := provide(pharmacy, contract)
		var reply world.Reply
		var expired store.Ended
		s.Collide(t, atTheWrite, inOrder(func() { reply = terminate(contract.ID, pharmacy.Owner) }, expire(t, &expired))...)
		winner := pharmacy.Owner.User.ID
		if terminated {
			reply.OK()
			assert.Zero(t, expired)
		} else {
			apitest.Refused(t, reply, 409, alreadyEnded)
			assert.Equal(t, store.Ended{Contracts: 1, Provisions: 1}, expired)
			winner = models.SystemUser
		}
		assertEvents(t, s, contract.ID, "status=TERMINATED")
		assertAudit(t, s, provision, winner, `{"is_active": false, "deactivate_reason": "AUTO_CONTRACT_TERMINATION"}`)
	})

	bothWays(t, "terminate", "an amendment's signing", func(t *testing.T, inOrder func(a, b func()) []func(), terminated bool) {
		pharmacy := s.NewPharmacy()
		parent := pharmacy.NewContract()
		provision, request := provide(pharmacy, parent), pharmacy.NewRequest(world.Amending(parent.Terms)).Reach(models.RequestNHSSigned)
		var ending, signing world.Reply
		s.Collide(t, atTheWrite, inOrder(func() { ending = terminate(parent.ID, s.Official) }, func() { signing = request.Do(models.ActionSignMSP) })...)
		live := s.Count(t, `SELECT count(*) FROM contracts WHERE contract_number = $1 AND status = 'VERIFIED'`, parent.ContractNumber)
		if terminated {
			ending.OK()
			apitest.Refused(t, signing, 409, parentHasEnded)
			assert.Zero(t, live)
			assert.Equal(t, endReasons{provision: gone}, provisionsOf(t, pharmacy))
		} else {
			signing.OK()
			apitest.Refused(t, ending, 409, alreadyEnded)
			assert.Equal(t, 1, live)
			assert.Equal(t, endReasons{provision: ""}, provisionsOf(t, pharmacy))
		}
		assertEvents(t, s, parent.ID, "status=TERMINATED")
	})

	for _, end := range []string{"terminate", "expiry"} {
		bothWays(t, "a provision", end, func(t *testing.T, inOrder func(a, b func()) []func(), provided bool) {
			pharmacy := s.NewPharmacy()
			contract := pharmacy.NewContract(lasting(-100, 2))
			finish := expire(t, &store.Ended{})
			if end == "terminate" {
				finish = func() { terminate(contract.ID, s.Official).OK() }
			}
			var reply world.Reply
			s.Collide(t, atTheWrite, inOrder(func() { reply = sendOrder(pharmacy, orderUnder(contract, pharmacy.Divisions[0].ID)) }, finish)...)
			want := endReasons{}
			if provided {
				for _, provision := range world.Data[[]models.Provision](reply) {
					want[provision.ID] = gone
				}
			} else {
				apitest.Refused(t, reply, 422, noContract(contract.ContractNumber))
			}
			assert.Equal(t, want, provisionsOf(t, pharmacy))
			assertEvents(t, s, contract.ID, "status=TERMINATED")
		})
	}

	t.Run("two updates of one doctor leave one open row", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor := clinic.NewDoctorRow()
		id := clinic.NewContract(staffedBy(doctor)).ID
		limitTo := func(limit string) func() {
			changed := doctor
			changed.DeclarationLimit = models.MustDecimal(limit)
			return func() { updateDoctor(id, clinic.Owner, changed).OK() }
		}
		s.Collide(t, atTheWrite, limitTo("100"), limitTo("200"))
		assert.Len(t, doctorsOf(s, id, ""), 1)
		assert.Zero(t, s.Count(t, `SELECT count(*) FROM contract_employees WHERE contract_id = $1 AND end_date < start_date`, id))
	})

	t.Run("an amendment does not bring back a doctor removed while it waited", func(t *testing.T) {
		clinic := s.NewClinic()
		doctor := clinic.NewDoctorRow()
		parent := clinic.NewContract(staffedBy(doctor))
		request := clinic.NewRequest(world.Amending(parent.Terms)).Reach(models.RequestNHSSigned)
		var signing world.Reply
		s.Collide(t, atTheWrite,
			func() { updateDoctor(parent.ID, clinic.Owner, removal(doctor)).OK() }, func() { signing = request.Do(models.ActionSignMSP) })
		apitest.Refused(t, signing, 422, doctorsChanged)
	})

	t.Run("two contractors take one number", func(t *testing.T) {
		number, replies := rules.RandomContractNumber(), map[int]world.Reply{}
		var mutex sync.Mutex
		create := func(body fields) func() {
			return func() {
				reply := s.Official.Call(http.MethodPost, privatePath, body.with(fields{"contract_number": number}))
				mutex.Lock()
				defer mutex.Unlock()
				replies[reply.Status] = reply
			}
		}
		// This lock lets both see the number free, and stops them at the insert.
		s.Collide(t, `LOCK contracts IN SHARE MODE`, create(privateBody(s.NewClinic())), create(privateBody(s.NewClinic())))
		assert.Contains(t, replies, http.StatusCreated)
		apitest.Refused(t, replies[422], 422, numberExists, "$.contract_number")
	})
}
