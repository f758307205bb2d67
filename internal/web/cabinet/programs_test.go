package cabinet_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/registry"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const activeProvisions = `SELECT count(*) FROM medical_program_provisions WHERE is_active AND legal_entity_id = $1`

func TestAChainOf2500Outlets(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	chain := s.NewPharmacy()
	chain.Divisions = append(chain.Divisions, chain.NewDivisions(2498)...)
	r := s.signedIn(t, chain.Owner)
	assert.Len(t, s.stored(t, open(t, r, newGeneral).completed().toSigning().signedBy(chain.Owner)).Divisions, 2500)

	contract := chain.NewContract()
	program := contract.MedicalPrograms[0]
	page := open(t, r, programPath(contract.ID, program, "on?all")).signedBy(chain.Owner)
	require.Contains(t, page.Section("programs").Text(), "On in 2,500 outlets")
	var firstOutlets []string
	for _, outlet := range chain.Divisions[:5] {
		firstOutlets = append(firstOutlets, outlet.Name+" ")
	}
	assert.Regexp(t, strings.Join(firstOutlets, ".*"), page.Section("divisions").Text(), "outlets are listed by name")
	off := open(t, r, programPath(contract.ID, program, "off?all"))
	off.Values["divisions"] = off.Values["divisions"][1:]
	assert.Contains(t, off.send("").Section("programs").Text(), "On in 1 outlet")
	assert.Contains(t, off.send("").Text(), "The programme is off", "a second click")
	assert.Equal(t, 1, s.Count(t, activeProvisions, chain.ID))
}

func TestProgrammesTurnAsTicked(t *testing.T) {
	t.Parallel()
	s := startSite(t)
	pharmacy := s.NewPharmacy()
	contract := pharmacy.NewContract()
	program, first, second := contract.MedicalPrograms[0], pharmacy.Divisions[0], pharmacy.Divisions[1]
	r, on, off := s.signedIn(t, pharmacy.Owner), programPath(contract.ID, program, "on"), programPath(contract.ID, program, "off")

	assert.Equal(t, "Tick at least one.", open(t, r, on).send("/file").Fault("divisions"))
	forBoth := pharmacy.Owner.Sign([]byte(open(t, r, on+"?all").send("/file").Body))
	assert.Equal(t, "Tick at least one.", open(t, r, on).attach(web.UploadField, forBoth).send("").Fault("divisions"))
	refused := open(t, r, on).with("divisions", first.ID.String()).attach(web.UploadField, forBoth).send("")
	assert.Contains(t, refused.Fault(web.UploadField), "other outlets")
	assert.Equal(t, []string{first.ID.String()}, formOn(t, r, refused).Values["divisions"])

	both := open(t, r, on+"?all")
	pharmacy.NewProvision(contract.ContractNumber, program, first.ID)
	refused = both.send("/test-key")
	assert.Contains(t, refused.Text(), "The list has changed since you opened the page")
	formOn(t, r, refused).send("/test-key")
	require.Equal(t, 2, s.Count(t, activeProvisions, pharmacy.ID))

	t.Run("another pharmacy's provision stops the whole list", func(t *testing.T) {
		other := s.NewPharmacy()
		f := open(t, r, off+"?all")
		f.Add("divisions", other.NewProvision(other.NewContract().ContractNumber, program, other.Divisions[0].ID).ID.String())
		assert.Equal(t, http.StatusConflict, f.send("").Status)
		assert.Equal(t, []int{2, 1}, []int{s.Count(t, activeProvisions, pharmacy.ID), s.Count(t, activeProvisions, other.ID)})
	})

	t.Run("an outlet that has lost its licence is named and not offered", func(t *testing.T) {
		second.DLSVerified = false
		s.Load(registry.Document{Divisions: []models.Division{second}})
		page := r.Open(on + "?all")
		assert.Contains(t, page.Text(), "confirms the licence: 1 "+second.Name)
		assert.Empty(t, formOn(t, r, page).Values["divisions"])
	})
}
