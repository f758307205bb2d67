package views

import (
	"slices"
	"strings"

	"github.com/dohovir/dohovir/models"
)

var streetAbbreviations = map[string]string{
	"STREET": "вул.", "AVENUE": "просп.", "BOULEVARD": "бульв.", "LANE": "пров.", "SQUARE": "пл.", "HIGHWAY": "шосе",
}

// AddressLine writes the first address the way Ukrainian letters do.
func AddressLine(addresses []models.Address) string {
	if len(addresses) == 0 {
		return ""
	}
	address := addresses[0]
	around := func(before, text, after string) string {
		// Registry values often carry their abbreviation already.
		if text == "" || strings.Contains(text, ".") {
			return text
		}
		return strings.TrimSpace(before + " " + text + " " + after)
	}
	parts := []string{
		around(streetAbbreviations[address.StreetType], address.Street, ""), address.Building, around("кв.", address.Apartment, ""),
		address.Settlement, around("", address.Region, "р-н"), around("", address.Area, "обл."), address.Zip,
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}
