package views

import (
	"slices"
	"strings"

	"github.com/dohovir/dohovir/models"
)

// The types of address. An entity is found where it is registered, and a division where it works.
const (
	Registration = "REGISTRATION"
	Residence    = "RESIDENCE"
)

// AddressesFrom puts the addresses of one type before the others.
func AddressesFrom(addressType string, addresses []models.Address) (sorted []models.Address) {
	var others []models.Address
	for _, address := range addresses {
		if strings.EqualFold(address.Type, addressType) {
			sorted = append(sorted, address)
		} else {
			others = append(others, address)
		}
	}
	return append(sorted, others...)
}

// Address writes the first address the way Ukrainian letters do.
func (w Words) Address(addresses []models.Address) string {
	if len(addresses) == 0 {
		return ""
	}
	a := addresses[0]
	parts := []string{
		before(w.Of(models.DictionaryStreetType, a.StreetType), a.Street), a.Building, apartment(a.Apartment),
		before(w.Of(models.DictionarySettlementType, a.SettlementType), a.Settlement),
		after(a.Region, "р-н"), area(a), w.Of(models.DictionaryCountry, a.Country), a.Zip,
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return strings.TrimSpace(part) == "" }), ", ")
}

// spellings are the ways in which one kind of place is written. Registry values often carry one already.
var spellings = [][]string{
	{"вулиця", "вул"}, {"проспект", "просп", "пр-т", "пр"}, {"бульвар", "бульв", "бул", "б-р"}, {"провулок", "пров"}, {"площа", "пл"},
	{"мікрорайон", "мкр", "мкрн"}, {"набережна", "наб"}, {"місто", "м"}, {"село", "с"}, {"селище", "с-ще", "селище міського типу", "смт"},
	{"район", "р-н"}, {"область", "обл"},
}

// says reports whether a name begins or ends with its kind, in any spelling.
func says(name, kind string) bool {
	plain := func(text string) string {
		return strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(text, ".", " "))), " ")
	}
	name, same := plain(name), []string{plain(kind)}
	if at := slices.IndexFunc(spellings, func(list []string) bool { return slices.Contains(list, same[0]) }); at >= 0 {
		same = spellings[at]
	}
	return slices.ContainsFunc(same, func(word string) bool { return strings.HasPrefix(name, word+" ") || strings.HasSuffix(name, " "+word) })
}

func before(kind, name string) string {
	if name = strings.TrimSpace(name); name == "" || kind == "" || says(name, kind) {
		return name
	}
	return kind + " " + name
}

func after(name, kind string) string {
	if name = strings.TrimSpace(name); name == "" || says(name, kind) {
		return name
	}
	return name + " " + kind
}

// apartment leaves alone a value that begins with its own word, such as "офіс 5".
func apartment(value string) string {
	if value != "" && '0' <= value[0] && value[0] <= '9' {
		return "кв. " + value
	}
	return value
}

// area knows that Kyiv, Sevastopol and Crimea are not oblasts.
func area(a models.Address) string {
	bare := func(name string) string {
		return strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(name)), "м."), "місто "))
	}
	switch name := bare(a.Area); {
	case name == "київ" || name == "севастополь":
		if name == bare(a.Settlement) {
			return ""
		}
		return before("м.", a.Area)
	case strings.HasSuffix(name, "крим"):
		return a.Area
	}
	return after(a.Area, "обл.")
}
