package printout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dohovir/dohovir/models"
)

// noun is a word in the forms that follow one, two and five.
type noun struct {
	one, few, many string
	feminine       bool
}

var (
	kopeck = noun{"копійка", "копійки", "копійок", true}
	// scales name each group of three digits, from the right.
	scales = []noun{
		{"гривня", "гривні", "гривень", true},
		{"тисяча", "тисячі", "тисяч", true},
		{"мільйон", "мільйони", "мільйонів", false},
		{"мільярд", "мільярди", "мільярдів", false},
		{"трильйон", "трильйони", "трильйонів", false},
	}
	belowTwenty = []string{
		"", "один", "два", "три", "чотири", "п’ять", "шість", "сім", "вісім", "дев’ять", "десять", "одинадцять", "дванадцять",
		"тринадцять", "чотирнадцять", "п’ятнадцять", "шістнадцять", "сімнадцять", "вісімнадцять", "дев’ятнадцять",
	}
	tens     = []string{"", "", "двадцять", "тридцять", "сорок", "п’ятдесят", "шістдесят", "сімдесят", "вісімдесят", "дев’яносто"}
	hundreds = []string{"", "сто", "двісті", "триста", "чотириста", "п’ятсот", "шістсот", "сімсот", "вісімсот", "дев’ятсот"}
)

// inWords writes hryvnias in words and kopecks in figures. It is empty for a sum that
// words cannot give exactly, such as an imported one with part of a kopeck.
func inWords(amount *models.Decimal) string {
	if amount == nil || amount.IsNegative() {
		return ""
	}
	whole, fraction, _ := strings.Cut(amount.Format("", ".", 2), ".")
	if len(fraction) > 2 || len(whole) > 3*len(scales) {
		return ""
	}
	hryvnias := amount.IntPart()
	kopecks, _ := strconv.Atoi(fraction)

	words := []string{fraction, kopeck.after(kopecks)}
	for i, scale := range scales {
		if group := int(hryvnias % 1000); group > 0 || i == 0 {
			words = slices.Concat(scale.count(group), []string{scale.after(group)}, words)
		}
		hryvnias /= 1000
	}
	if whole == "0" {
		words = slices.Insert(words, 0, "нуль")
	}
	return strings.Join(words, " ")
}

// count writes a number below a thousand in the noun's gender.
func (n noun) count(number int) []string {
	rest, ten := number%100, ""
	if rest >= 20 {
		ten, rest = tens[rest/10], rest%10
	}
	unit := belowTwenty[rest]
	if n.feminine && rest <= 2 {
		unit = []string{"", "одна", "дві"}[rest]
	}
	return strings.Fields(hundreds[number/100] + " " + ten + " " + unit)
}

func (n noun) after(number int) string {
	switch last := number % 10; {
	case number%100/10 == 1 || last == 0 || last >= 5:
		return n.many
	case last == 1:
		return n.one
	}
	return n.few
}
