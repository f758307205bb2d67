package dossiers

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Kind is what sort of contract is asked for.
type Kind struct {
	Type   models.ContractType
	IDForm string
}

// Choice is a registry record that a form offers.
type Choice struct {
	ID           uuid.UUID
	Name, Detail string
}

// Offer is a kind that the caller may ask for, with its programmes.
type Offer struct {
	Kind
	Programs []Choice
}

// Choices are all that the caller's request of one kind may name.
type Choices struct {
	Owners, Doctors, Divisions, Programs []Choice
	// Services are the codes in force for external contractors.
	Services []string
	// Consent is empty if the registry has no text for the type.
	Consent string
	// Parent is the caller's contract that is amended, if any.
	Parent *models.WholeContract
}

// Offers lists the kinds under which a request of the caller's can succeed.
func (s *Service) Offers(ctx context.Context, caller models.Caller) (offers []Offer, err error) {
	if err := rules.ContractorMayApply(caller.Client); err != nil {
		return nil, err
	}
	reference, err := s.Store.Reference(ctx, append(rules.Parameters(), models.DictionaryContractType, models.DictionaryReimbursementType)...)
	if err != nil {
		return nil, err
	}
	for _, contractType := range []models.ContractType{models.Capitation, models.Reimbursement} {
		if rules.TypeSuitsEntity(contractType, caller.Client) != nil {
			continue
		}
		for _, form := range slices.Sorted(maps.Keys(reference.InForce(contractType.FormDictionary()))) {
			offer := Offer{Kind: Kind{contractType, form}}
			if contractType == models.Reimbursement {
				directory, err := s.Store.Directory(ctx, models.Mentions{Programs: rules.ListedPrograms(form, reference)})
				if err != nil {
					return nil, err
				}
				if !rules.FormCanBeAskedFor(form, reference, directory) {
					continue
				}
				offer.Programs = programChoices(directory, nil)
			}
			offers = append(offers, offer)
		}
	}
	return offers, nil
}

// Choices takes the number of the contract that is amended, or none.
func (s *Service) Choices(ctx context.Context, caller models.Caller, kind Kind, number string) (found Choices, err error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return found, err
	}
	terms := models.Terms{Type: kind.Type, IDForm: kind.IDForm, ContractorLegalEntityID: caller.Client.ID}
	reference, err := s.Store.Reference(ctx, slices.Concat(printout.Dictionaries, rules.ReferenceFor(models.ContractRequest{Terms: terms}))...)
	if err != nil {
		return found, err
	}
	found.Consent = consentText(reference.InForce(kind.Type.ConsentDictionary()))
	found.Services = slices.Sorted(maps.Keys(reference.InForce(models.DictionaryMedicalService)))
	if found.Parent, err = s.parent(ctx, caller, number); err != nil {
		return found, err
	}
	var mentions models.Mentions
	var inherited models.IDs
	if found.Parent != nil {
		inherited = found.Parent.MedicalPrograms
	}
	if kind.Type == models.Reimbursement {
		mentions.Programs = slices.Concat(rules.ListedPrograms(kind.IDForm, reference), inherited)
	}
	if mentions.Employees, err = s.Store.StaffOf(ctx, caller.Client.ID); err != nil {
		return found, err
	}
	directory, err := s.Store.Directory(ctx, mentions)
	if err != nil {
		return found, err
	}
	words := views.Words(reference.Dictionaries)
	for id, post := range directory.Employees {
		person := Choice{ID: id, Name: views.NewPerson(post).Party.String(), Detail: words.Post(post)}
		if rules.MayNameAsOwner(post, terms) {
			found.Owners = append(found.Owners, person)
		}
		if rules.MayListDoctor(post, terms) {
			found.Doctors = append(found.Doctors, person)
		}
	}
	found.Owners, found.Doctors, found.Programs = byName(found.Owners), byName(found.Doctors), programChoices(directory, inherited)
	divisions, err := s.Store.DivisionsOf(ctx, caller.Client.ID)
	found.Divisions = divisionChoices(words, divisions, func(division models.Division) bool { return rules.MayListDivision(division, terms) })
	return found, err
}

func consentText(texts map[string]string) string {
	if text := texts[models.ConsentCode]; text != "" || len(texts) == 0 {
		return text
	}
	return texts[slices.Min(slices.Collect(maps.Keys(texts)))]
}

func programChoices(directory models.Directory, inherited models.IDs) (choices []Choice) {
	for id, program := range directory.Programs {
		if rules.MayListProgram(program) || slices.Contains(inherited, id) {
			choices = append(choices, Choice{ID: id, Name: program.Name})
		}
	}
	return byName(choices)
}

func divisionChoices(words views.Words, divisions []models.Division, offered func(models.Division) bool) (choices []Choice) {
	for _, division := range divisions {
		if offered(division) {
			choices = append(choices, Choice{division.ID, division.Name, words.Address(views.AddressesFrom(views.Residence, division.Addresses))})
		}
	}
	return byName(choices)
}

// byName sorts as a person would: Ґ after Г, and № 9 before № 10.
func byName(choices []Choice) []Choice {
	alphabet := collate.New(language.Ukrainian, collate.Numeric)
	slices.SortFunc(choices, func(a, b Choice) int {
		if order := alphabet.CompareString(a.Name, b.Name); order != 0 {
			return order
		}
		return slices.Compare(a.ID[:], b.ID[:])
	})
	return choices
}

// Counterparties finds, by their public codes, the ids of the entities that a request may name as external contractors.
func (s *Service) Counterparties(ctx context.Context, codes []string) (map[string]models.IDs, error) {
	codes = slices.DeleteFunc(slices.Clone(codes), func(code string) bool { return strings.ContainsRune(code, 0) })
	entities, err := s.Store.EntitiesWithCodes(ctx, codes)
	found := map[string]models.IDs{}
	for _, entity := range entities {
		if entity.Operating() {
			found[entity.EDRPOU] = append(found[entity.EDRPOU], entity.ID)
		}
	}
	return found, err
}
