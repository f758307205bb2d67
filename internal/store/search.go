package store

import (
	"fmt"
	"regexp"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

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
	names := make([]clause.Expression, len(words))
	for i, word := range words {
		names[i] = likeInAnyCase("name", anyApostrophe.Replace(containing(word)))
	}
	return query.Where("contractor_legal_entity_id IN (SELECT id FROM legal_entities WHERE edrpou = ? OR (?))", words[0], clause.And(names...))
}

const capitals = "АБВГҐДЕЄЁЖЗИІЇЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"

// likeInAnyCase is ILIKE for any locale: under C that knows only Latin letters.
// Under the others the planner drops the second half, and an index can serve the first.
func likeInAnyCase(column, pattern string) clause.Expression {
	return gorm.Expr(fmt.Sprintf("(%[1]s ILIKE ? OR (lower('Ї') <> 'ї' AND translate(%[1]s, '%[2]s', '%[3]s') ILIKE ?))",
		column, capitals, strings.ToLower(capitals)), pattern, strings.ToLower(pattern))
}
