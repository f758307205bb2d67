package views_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

func TestAnAddressIsWrittenAsOnALetter(t *testing.T) {
	for want, address := range map[string]models.Address{
		"вул. Садова, 15, кв. 2, с. Іванівка, Бердичівський р-н, Житомирська обл., Україна, 13300": {
			Country: "UA", Area: "Житомирська", Region: "Бердичівський", SettlementType: "VILLAGE", Settlement: "Іванівка",
			StreetType: "STREET", Street: "Садова", Building: "15", Apartment: "2", Zip: "13300",
		},
		"узвіз Андріївський, 1, офіс 5, м. Київ": {
			Area: "М.КИЇВ", SettlementType: "CITY", Settlement: "Київ", StreetType: "ASCENT", Street: "Андріївський", Building: "1", Apartment: "офіс 5",
		},
		"бульв. Т. Шевченка":                    {StreetType: "BOULEVARD", Street: "Т. Шевченка"},
		"вул. Набережна":                        {StreetType: "STREET", Street: "Набережна"},
		"вул.Ніжинська, місто Ніжин":            {StreetType: "STREET", Street: "вул.Ніжинська", SettlementType: "CITY", Settlement: "місто Ніжин"},
		"Харківське шосе":                       {StreetType: "HIGHWAY", Street: "Харківське шосе"},
		"Сумський район, Сумська область":       {Region: "Сумський район", Area: "Сумська область"},
		"м. Ялта, Автономна Республіка Крим":    {SettlementType: "CITY", Settlement: "Ялта", Area: "Автономна Республіка Крим"},
		"Інкерман, м. Севастополь":              {Settlement: "Інкерман", Area: "Севастополь"},
		"хутір Вільний":                         {SettlementType: "хутір", Settlement: "Вільний"},
		"(код за довідником: CAUSEWAY) Річкова": {StreetType: "CAUSEWAY", Street: "Річкова"},
	} {
		assert.Equal(t, want, views.Words{}.Address([]models.Address{address}))
	}
}

func TestALoadedDictionaryComesBeforeTheUsualWords(t *testing.T) {
	words := views.Words{models.DictionaryStreetType: {"STREET": "вулиця", "CAUSEWAY": "гребля"}}
	for want, address := range map[string]models.Address{
		"вулиця Садова":  {StreetType: "STREET", Street: "Садова"},
		"вул. Садова":    {StreetType: "STREET", Street: "вул. Садова"},
		"гребля Річкова": {StreetType: "CAUSEWAY", Street: "Річкова"},
		"пл. Ринок":      {StreetType: "SQUARE", Street: "Ринок"},
	} {
		assert.Equal(t, want, words.Address([]models.Address{address}))
	}
}
