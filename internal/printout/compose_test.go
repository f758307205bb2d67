package printout_test

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// earlierTemplates are those of the first release, as an operator may have copied them.
const earlierTemplates = "testdata/earlier"

// deal is an invented request with the registry records behind it.
type deal struct {
	request         models.ContractRequest
	provider, nhs   models.LegalEntity
	owner, official models.Employee
	doctor          models.Employee
	divisions       []models.Division
	programs        []models.MedicalProgram
	words           views.Words
}

func addresses(registered, works string) []models.Address {
	at := func(addressType, street string) models.Address {
		return models.Address{
			Type: addressType, Country: "UA", Area: "Вигадана", SettlementType: "CITY", Settlement: "Прикладове",
			StreetType: "STREET", Street: street, Building: "1", Zip: "00000",
		}
	}
	return []models.Address{at(views.Registration, registered), at(views.Residence, works)}
}

func newClinic() *deal {
	employee := func(kind models.EmployeeType, position, taxID, surname string) models.Employee {
		return models.Employee{
			ID: uuid.New(), EmployeeType: kind, Position: position,
			Party: models.Party{TaxID: taxID, LastName: surname, FirstName: "Ганна", SecondName: "Тестівна"},
		}
	}
	day := [][]string{{"08.00", "18.00"}}
	d := &deal{
		provider: models.LegalEntity{ID: uuid.New(), Name: "КНП «Вигадана амбулаторія»", EDRPOU: "90000002", Addresses: addresses("Статутна", "Складська")},
		nhs:      models.LegalEntity{ID: uuid.New(), Name: "Вигадана служба здоров’я", EDRPOU: "90000001", Addresses: addresses("Державна", "Орендована")},
		owner:    employee(models.EmployeeOwner, "P2", "9000000001", "Прикладенко"),
		official: employee("NHS", "P9", "9000000002", "Зразкова"),
		doctor:   employee(models.EmployeeDoctor, "P7", "9000000003", "Лікаренко"),
		divisions: []models.Division{
			{ID: uuid.New(), Name: "Центральна", Addresses: addresses("Паперова", "Лікарняна"), WorkingHours: models.WorkingHours{
				"mon": day, "tue": day, "wed": day, "fri": day, "sat": {{"09.00", "12.00"}, {"13.00", "15.00"}}, "sun": {},
			}},
			{ID: uuid.New(), Name: "Гірська", Addresses: addresses("Паперова", "Верхня"), MountainGroup: true},
		},
		words: views.Words{
			models.DictionaryContractType: {"PMD_1": "Первинна медична допомога"}, models.DictionaryReimbursementType: {"PMD_1": "Доступні ліки"},
			models.DictionaryPosition: {"P2": "Генеральний директор", "P9": "Заступник голови"},
		},
	}
	d.doctor.Speciality = &models.Speciality{Speciality: "FAMILY_DOCTOR"}
	d.request.Terms = models.Terms{
		Type: models.Capitation, IDForm: "PMD_1", ContractNumber: "0000-AEHK-1234", IssueCity: "Київ",
		StartDate: models.NewDate(2027, 1, 1), EndDate: models.NewDate(2027, 12, 31),
		ContractorLegalEntityID: d.provider.ID, ContractorOwnerID: d.owner.ID, ContractorBase: "на підставі статуту",
		ContractorPaymentDetails: models.PaymentDetails{BankName: "АТ «Вигаданий банк»", PayerAccount: "UA000000000000000000000000000"},
		NHSLegalEntityID:         &d.nhs.ID, NHSSignerID: &d.official.ID, NHSSignerBase: "на підставі наказу",
		NHSPaymentMethod: "BACKWARD", NHSContractPrice: new(models.MustDecimal("1200000.5")),
		ExternalContractors: []models.ExternalContractor{{
			LegalEntityID: d.nhs.ID, Contract: models.ExternalContract{Number: "7", ExpiresAt: models.NewDate(2028, 1, 1)},
			Divisions: []models.ExternalDivision{{ID: d.divisions[0].ID, MedicalService: "PHC_SERVICES"}},
		}},
	}
	for _, division := range d.divisions {
		d.request.ContractorEmployeeDivisions = append(d.request.ContractorEmployeeDivisions, models.DoctorRow{
			EmployeeID: d.doctor.ID, DivisionID: division.ID, StaffUnits: models.MustDecimal("0.5"), DeclarationLimit: models.MustDecimal("900"),
		})
	}
	return d
}

func newPharmacy() *deal {
	d := newClinic()
	d.provider.Name, d.programs = "ТОВ «Вигадана аптека»", []models.MedicalProgram{{ID: uuid.New(), Name: "Доступні ліки"}}
	d.request.Type, d.request.MedicalPrograms = models.Reimbursement, models.IDs{d.programs[0].ID}
	d.request.NHSContractPrice, d.request.ExternalContractors, d.request.ContractorEmployeeDivisions = nil, nil, nil
	return d
}

func newSoleTrader() *deal {
	d := newClinic()
	d.provider.Name, d.provider.EDRPOU, d.request.ContractorBase = "ФОП Прикладенко Г. Т.", d.owner.Party.TaxID, "на підставі запису в ЄДР"
	return d
}

// compose also checks that the details, which are signed, stay as they were.
func (d *deal) compose(t *testing.T, folder string) string {
	t.Helper()
	directory := models.Directory{
		Entities:  map[uuid.UUID]models.LegalEntity{d.provider.ID: d.provider, d.nhs.ID: d.nhs},
		Employees: map[uuid.UUID]models.Employee{d.owner.ID: d.owner, d.official.ID: d.official, d.doctor.ID: d.doctor},
		Divisions: map[uuid.UUID]models.Division{}, Programs: map[uuid.UUID]models.MedicalProgram{},
	}
	request := d.request
	for _, division := range d.divisions {
		directory.Divisions[division.ID], request.ContractorDivisions = division, append(request.ContractorDivisions, division.ID)
	}
	for _, program := range d.programs {
		directory.Programs[program.ID] = program
	}
	details := views.NewRequest(request, directory)
	before, err := json.Marshal(details)
	require.NoError(t, err)

	templates, err := printout.Load(folder)
	require.NoError(t, err)
	page, err := templates.Compose(details.Terms, details.Parties, directory, models.Reference{Dictionaries: d.words})
	require.NoError(t, err)
	after, err := json.Marshal(details)
	require.NoError(t, err)
	require.Equal(t, string(before), string(after))
	return page
}

var tags = regexp.MustCompile(`(?s)<head>.*</head>|<[^>]+>`)

// text has a bar between cells, and single spaces.
func (d *deal) text(t *testing.T) string {
	t.Helper()
	page := strings.NewReplacer("</td>", " | ", "<br>", " ").Replace(d.compose(t, ""))
	return strings.Join(strings.Fields(tags.ReplaceAllString(page, "")), " ")
}

func assertHas(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		assert.Contains(t, text, phrase)
	}
}

func TestAClinicsContract(t *testing.T) {
	text := newClinic().text(t)
	assertHas(t, text,
		"(далі — Замовник), від імені якого діє заступник голови Зразкова Ганна Тестівна на підставі наказу,",
		"(далі — Виконавець), від імені якого діє генеральний директор Прикладенко Ганна Тестівна на підставі статуту,",
		"1 200 000,50 грн (один мільйон двісті тисяч гривень 50 копійок).",
		"Код ЄДРПОУ 90000002", "Додаток 1 до Договору № 0000-AEHK-1234 Місця надання послуг",
		"| пн–ср 08:00–18:00 пт 08:00–18:00 сб 09:00–12:00, 13:00–15:00 |", "(гірський населений пункт) | — |",
		"Додаток 2 до Договору № 0000-AEHK-1234 Лікарі",
		"1 | Лікаренко Ганна Тестівна | Загальна практика — сімейна медицина | Центральна | 0,5 | 900 |",
		"2 | Лікаренко Ганна Тестівна | Загальна практика — сімейна медицина | Гірська | 0,5 | 900 |",
		"Додаток 3 до Договору № 0000-AEHK-1234 Залучені особи", "№ 7, діє до 01.01.2028 | Центральна: Первинна медична допомога |")
	assert.Equal(t, []string{"AEHK", "UA"}, slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`[A-Za-z_]+`).FindAllString(text, -1)))),
		"only the contract's number and the account have Latin letters")
	assert.NotContains(t, text, "900000000", "nobody's tax number")
}

func TestEachPartyHasItsOwnKindOfAddress(t *testing.T) {
	for _, folder := range []string{"", earlierTemplates} {
		d := newClinic()
		for range 2 {
			page := d.compose(t, folder)
			assertHas(t, page, "вул. Статутна, 1, м. Прикладове, Вигадана обл., Україна, 00000", "вул. Державна", "вул. Лікарняна", "вул. Верхня")
			assert.NotRegexp(t, "Складська|Орендована|Паперова", page)
			for _, list := range [][]models.Address{d.provider.Addresses, d.nhs.Addresses, d.divisions[0].Addresses, d.divisions[1].Addresses} {
				slices.Reverse(list)
			}
		}
		d.provider.Addresses, d.words[models.DictionaryStreetType] = d.provider.Addresses[1:], map[string]string{"STREET": "вулиця"}
		assert.Contains(t, d.compose(t, folder), "вулиця Складська", "the only address, in the dictionary's words")
	}
}

func TestAnnexesAreNumberedWithoutGaps(t *testing.T) {
	d := newClinic()
	d.request.ContractorEmployeeDivisions = nil
	text := d.text(t)
	assertHas(t, text, "залучає Виконавець, зазначено в додатку 2.", "Додаток 2 до Договору № 0000-AEHK-1234 Залучені особи")
	assert.NotContains(t, text, "Лікарі")

	d = newPharmacy()
	assertHas(t, d.text(t), "зазначено в додатку 1.", "Додаток 1 до Договору № 0000-AEHK-1234 Аптеки")
	d.divisions = nil
	assert.NotRegexp(t, "(?i)додат", d.text(t))
}

func TestDivisionsOfOneNameAreToldApart(t *testing.T) {
	d := newClinic()
	d.divisions[1].Name = d.divisions[0].Name
	assertHas(t, d.text(t), "| Центральна (рядок 1 додатка 1) | 0,5", "| Центральна (рядок 2 додатка 1) | 0,5")
}

func TestCodesWithoutWords(t *testing.T) {
	d := newClinic()
	delete(d.words, models.DictionaryPosition)
	d.doctor.Speciality.Speciality = "RARE"
	assertHas(t, d.text(t), "діє керівник Прикладенко", "діє уповноважена особа Зразкова", "| (код за довідником: RARE) |")
	d.owner.Position = "В. о. директора"
	assertHas(t, d.text(t), "діє в. о. директора Прикладенко")
}

func TestTheSignersAuthorityReadsAsASentence(t *testing.T) {
	d := newClinic()
	for typed, want := range map[string]string{
		"На підставі Статуту": " на підставі Статуту", "що діє на підставі статуту": " на підставі статуту",
		"згідно з наказом": " згідно з наказом", "Статут": " (підстава: Статут)", "": "",
	} {
		d.request.ContractorBase = typed
		assertHas(t, d.text(t), "Прикладенко Ганна Тестівна"+want+", з другої сторони")
	}
}

func TestASoleTrader(t *testing.T) {
	const trader = "фізична особа — підприємець Прикладенко Ганна Тестівна"
	d := newSoleTrader()
	text := d.text(t)
	assertHas(t, text, trader+" (далі — Виконавець), що діє особисто на підставі запису в ЄДР,", "Тестівна РНОКПП 9000000001 Адреса: вул. Статутна")
	assert.NotContains(t, text, "директор")

	d.provider.Name, d.provider.EDRPOU, d.owner.Party.TaxID = "Кабінет «Вигадка»", "СН123456", "СН 123456"
	assertHas(t, d.text(t), trader+" (Кабінет «Вигадка») (далі", "Паспорт СН123456")

	d.provider.EDRPOU, d.owner.EmployeeType, d.owner.Position = "9000000009", models.EmployeeAdmin, ""
	for _, name := range []string{"ФОП Фопенко Іван", "Фопенко Іван", "Фізична особа-підприємець Фопенко Іван", "Фопенко Іван (ФОП)"} {
		d.provider.Name = name
		assertHas(t, d.text(t), "та фізична особа — підприємець Фопенко Іван (далі — Виконавець), від імені якого діє уповноважена особа Прикладенко")
	}
}

func TestTheSumInWords(t *testing.T) {
	d := newClinic()
	for price, want := range map[string]string{
		"0":                  "нуль гривень 00 копійок",
		"0.01":               "нуль гривень 01 копійка",
		"1.02":               "одна гривня 02 копійки",
		"2.11":               "дві гривні 11 копійок",
		"12.21":              "дванадцять гривень 21 копійка",
		"1000":               "одна тисяча гривень 00 копійок",
		"2041.5":             "дві тисячі сорок одна гривня 50 копійок",
		"111114":             "сто одинадцять тисяч сто чотирнадцять гривень 00 копійок",
		"22000003":           "двадцять два мільйони три гривні 00 копійок",
		"1001001000":         "один мільярд один мільйон одна тисяча гривень 00 копійок",
		"5e9":                "п’ять мільярдів гривень 00 копійок",
		"999000000000990.99": "дев’ятсот дев’яносто дев’ять трильйонів дев’ятсот дев’яносто гривень 99 копійок",
	} {
		d.request.NHSContractPrice = new(models.MustDecimal(price))
		assertHas(t, d.text(t), " грн ("+want+").")
	}
	for _, inexact := range []string{"1.005", "1e15", "-1"} {
		d.request.NHSContractPrice = new(models.MustDecimal(inexact))
		assertHas(t, d.text(t), " грн. 3.2.")
	}
}

func TestADraftHasBlanksUnderAnyTemplates(t *testing.T) {
	d := newClinic()
	terms := &d.request.Terms
	terms.ContractNumber, terms.NHSLegalEntityID, terms.NHSSignerID, terms.NHSContractPrice, terms.IssueCity, terms.NHSPaymentMethod = "", nil, nil, nil, "", ""
	for _, folder := range []string{"", earlierTemplates} {
		assertHas(t, d.compose(t, folder), "ДОГОВІР № ____", "Місце укладення: ____", "Спосіб оплати: ____", "<b>__________</b> (далі — Замовник)")
	}
	assertHas(t, d.text(t), "Ціна Договору становить __________ грн.")
}

func TestAnyOneEarlierTemplateWorksBesideOurs(t *testing.T) {
	for _, name := range []string{"capitation.html", "reimbursement.html", "parts.html"} {
		text, err := os.ReadFile(earlierTemplates + "/" + name)
		require.NoError(t, err)
		folder := folderWith(t, name, string(text))
		assertHas(t, newClinic().compose(t, folder), "вул. Лікарняна", "Лікаренко", "Первинна медична допомога</")
		assertHas(t, newPharmacy().compose(t, folder), "вул. Лікарняна", "Доступні ліки</li>")
	}
}

func TestAMarkComesFirstInAnyPage(t *testing.T) {
	for _, c := range []struct{ before, after string }{
		{"<!DOCTYPE html><html><head><title>Т <body></title><style>p{}</style></head>\n<BODY class=\"a>b\">", "<p>Текст"},
		{"<!DOCTYPE html><!-- <body> --><meta charset=utf-8><title>Т</title>\n", "<h1>Текст</h1>"},
		{"", "Текст <b>далі</b>"},
	} {
		for mark, words := range map[printout.Mark]string{printout.Draft: "<b>ПРОЄКТ</b>", printout.Imported: "<b>НЕ Є ПІДПИСАНИМ ТЕКСТОМ</b>"} {
			assert.Equal(t, c.before+mark.On("")+c.after, mark.On(c.before+c.after))
			assert.Contains(t, mark.On(""), words)
		}
	}
}
