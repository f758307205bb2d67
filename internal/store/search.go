package store

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// search tells from the text's form what it may be, so that indexes answer it.
func search(query *gorm.DB, text string) *gorm.DB {
	text = plainMarks.Replace(norm.NFC.String(text))
	words := strings.Fields(text)
	if len(words) == 0 {
		return query
	}
	if id, isID := models.ParseID(words[0]); isID {
		return query.Where("id = ?", id)
	}
	number := asNumber(text)
	numbers, providers := numbersLike(number), providersLike(words)
	switch {
	case len(numbers) == 0:
		return query.Where("contractor_legal_entity_id IN (?)", providers)
	case !dashedStart.MatchString(number):
		// An array lets PostgreSQL join the indexes of the alternatives, where IN would read the table.
		numbers = append(numbers, gorm.Expr("contractor_legal_entity_id = ANY(ARRAY(?))", providers))
	}
	return query.Where("(?)", clause.Or(numbers...))
}

var (
	// plainMarks undoes what word processors and copying from a PDF do to a text.
	plainMarks = strings.NewReplacer("–", "-", "—", "-", "‑", "-", "‐", "-", "−", "-", "\u00ad", "", "\u200b", "", "\u200e", "", "\ufeff", "")
	// A number's letters are those that Latin and Cyrillic share, so people type it on either keyboard.
	latinLetters = strings.NewReplacer("А", "A", "Е", "E", "Н", "H", "К", "K", "М", "M", "Р", "P", "Т", "T", "Х", "X", "№", "", "#", "")

	dashedStart = regexp.MustCompile(`^\d{4}-[\dA-Z-]*$`)
	bareStart   = regexp.MustCompile(`^(\d{4})([\dA-Z]{1,4})([\dA-Z]{0,4})$`)
	// withoutSeries is how people quote a number, since the series is nearly always 0000.
	withoutSeries = regexp.MustCompile(`^([\dAEHKMPTX]{4})([\dAEHKMPTX]{4})$`)
	digits        = regexp.MustCompile(`^\d{5,10}$`)
)

// numberOrder is the order of the indexes on numbers.
const numberOrder = "upper(contract_number) USING ~<~"

func asNumber(text string) string {
	return latinLetters.Replace(strings.ToUpper(strings.Join(strings.Fields(plainMarks.Replace(text)), "")))
}

// isOnlyANumbersStart holds when one range of one index answers the search. 1234-5678 may also be a number's end.
func isOnlyANumbersStart(text string) bool {
	number := asNumber(text)
	return dashedStart.MatchString(number) && len(numbersLike(number)) == 1
}

func mayBeANumbersEnd(text string) bool {
	return withoutSeries.MatchString(strings.ReplaceAll(asNumber(text), "-", ""))
}

// numbersLike are the conditions under which a contract's number is the one typed.
func numbersLike(typed string) (conditions []clause.Expression) {
	startsWith := func(start string) {
		// LIKE can use the index only when it is planned with its pattern, and a prepared statement may not be.
		conditions = append(conditions, gorm.Expr("(upper(contract_number) ~>=~ ? AND upper(contract_number) ~<~ ?)", start, start+"~"))
	}
	if dashedStart.MatchString(typed) {
		startsWith(typed)
	}
	bare := strings.ReplaceAll(typed, "-", "")
	if groups := bareStart.FindStringSubmatch(bare); groups != nil {
		if start := strings.TrimSuffix(strings.Join(groups[1:], "-"), "-"); start != typed {
			startsWith(start)
		}
	}
	if groups := withoutSeries.FindStringSubmatch(bare); groups != nil {
		conditions = append(conditions, gorm.Expr("right(upper(contract_number), 9) = ?", groups[1]+"-"+groups[2]))
	}
	return conditions
}

// providersLike selects the entities with that EDRPOU, or with all the words in their name.
func providersLike(words []string) clause.Expression {
	code := strings.Join(words, "")
	if digits.MatchString(code) {
		// A spreadsheet drops the leading zeros.
		code = fmt.Sprintf("%08s", code)
	}
	var names []clause.Expression
	for _, word := range strings.Fields(numberSign.ReplaceAllString(strings.Join(words, " "), " №$1")) {
		names = append(names, matchesInAnyCase("name", namePattern(word)))
	}
	return gorm.Expr("SELECT id FROM legal_entities WHERE edrpou = ? OR (?)", code, clause.And(names...))
}

var numberSign = regexp.MustCompile(`[№#] ?(\d)`)

// namePattern matches a word however the typist and the registry wrote it.
func namePattern(word string) string {
	var pattern strings.Builder
	for _, char := range word {
		switch char = unicode.ToLower(char); {
		case char == 'i' || char == 'і':
			pattern.WriteString("[iі]")
		case char == 'ï' || char == 'ї':
			pattern.WriteString("[ïї]")
		case strings.ContainsRune("'’‘ʼ`´′", char):
			pattern.WriteString("['’‘ʼ`´′\"]")
		case strings.ContainsRune(`"«»“”„`, char):
			pattern.WriteString(`["«»“”„'’]?`)
		case char == '-':
			pattern.WriteString("[-–—‑]")
		case char == '№':
			pattern.WriteString("[№#n][ \u00a0]?")
		default:
			pattern.WriteString(regexp.QuoteMeta(string(char)))
		}
	}
	return pattern.String()
}

const capitals = "АБВГҐДЕЄЁЖЗИІЇЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"

func likeInAnyCase(column, pattern string) clause.Expression {
	return inAnyCase(column, "ILIKE", pattern)
}

func matchesInAnyCase(column, pattern string) clause.Expression {
	return inAnyCase(column, "~*", pattern)
}

// inAnyCase applies the operator under any locale: under C it knows only Latin letters.
// Under the others the planner drops the second half, and an index can serve the first.
func inAnyCase(column, operator, pattern string) clause.Expression {
	return gorm.Expr(fmt.Sprintf("(%[1]s %[4]s ? OR (lower('Ї') <> 'ї' AND translate(%[1]s, '%[2]s', '%[3]s') %[4]s ?))",
		column, capitals, strings.ToLower(capitals), operator), pattern, strings.ToLower(pattern))
}
