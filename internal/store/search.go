package store

import (
	"regexp"
	"strings"

	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

var (
	numberStart = regexp.MustCompile(`^\d{4}-[\dA-Z-]*$`)
	// A number's letters are those that Latin and Cyrillic share, so people type it on either keyboard.
	latinLetters = strings.NewReplacer("А", "A", "Е", "E", "Н", "H", "К", "K", "М", "M", "Р", "P", "Т", "T", "Х", "X", "№", "", " ", "")
	// Names hold several kinds of apostrophe and quotation mark, and keyboards give others.
	anyApostrophe = strings.NewReplacer("'", "_", "’", "_", "ʼ", "_", "`", "_", `"`, "_", "«", "_", "»", "_")
)

// search tells from the text's form what it is, so that one index answers it.
func search(query *gorm.DB, text string) *gorm.DB {
	words := strings.Fields(text)
	if len(words) == 0 {
		return query
	}
	if id, isID := models.ParseID(words[0]); isID {
		return query.Where("id = ?", id)
	}
	if number := latinLetters.Replace(strings.ToUpper(text)); numberStart.MatchString(number) {
		return query.Where("upper(contract_number) LIKE ?", number+"%")
	}
	conditions, values := make([]string, len(words)), []any{words[0]}
	for i, word := range words {
		conditions[i], values = "name ILIKE ?", append(values, anyApostrophe.Replace(containing(word)))
	}
	return query.Where("contractor_legal_entity_id IN (SELECT id FROM legal_entities WHERE edrpou = ? OR ("+
		strings.Join(conditions, " AND ")+"))", values...)
}
