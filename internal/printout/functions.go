package printout

import (
	"html/template"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// blank stands for what a draft does not know yet.
const blank = "__________"

func functions(words views.Words) template.FuncMap {
	return template.FuncMap{
		"address": words.Address,
		"word":    words.Of,
		"date":    date,
		"number":  func(number models.Decimal) string { return number.Format("\u00a0", ",", 0) },
		"money":   money,
		"inWords": inWords,
		"ordinal": func(index int) int { return index + 1 },
		"hours":   hours,
		"basis":   basis,
		"inline":  inline,
	}
}

func date(day models.Date) string {
	if day.IsZero() {
		return blank
	}
	return day.Format("02.01.2006")
}

// money writes 50 000,25 and never rounds: the text must say what the signed figure says.
func money(amount *models.Decimal) string {
	if amount == nil {
		return ""
	}
	return amount.Format("\u00a0", ",", 2)
}

// inline fits a dictionary's words into a sentence. It leaves an abbreviation's capitals alone.
func inline(words string) string {
	first, size := utf8.DecodeRuneInString(words)
	if second, _ := utf8.DecodeRuneInString(words[size:]); words == "" || unicode.IsUpper(second) {
		return words
	}
	return string(unicode.ToLower(first)) + words[size:]
}

var (
	whoActs     = regexp.MustCompile(`(?i)^(що|який|яка|котрий|котра)\s+діє\s+`)
	preposition = regexp.MustCompile(`(?i)^(на підставі|згідно|відповідно|за)\s`)
)

// basis ends the phrase "acts for it", however the signer's authority was typed.
func basis(typed string) string {
	typed = whoActs.ReplaceAllString(strings.TrimSpace(typed), "")
	switch {
	case typed == "":
		return ""
	case preposition.MatchString(typed):
		return inline(typed)
	}
	return "(підстава: " + typed + ")"
}

var (
	weekdays     = []string{"mon", "tue", "wed", "thu", "fri", "sat", "sun"}
	weekdayWords = []string{"пн", "вт", "ср", "чт", "пт", "сб", "нд"}
)

// hours gives a line for each run of days with the same hours, such as "пн–пт 08:00–18:00".
func hours(week models.WorkingHours) (lines []string) {
	open := map[string]string{}
	for day, spans := range week {
		var times []string
		for _, span := range spans {
			times = append(times, strings.ReplaceAll(strings.Join(span, "–"), ".", ":"))
		}
		if len(times) > 0 {
			open[strings.ToLower(day)] = strings.Join(times, ", ")
		}
	}
	for first, last := 0, 0; first < len(weekdays); first = last + 1 {
		times, days := open[weekdays[first]], weekdayWords[first]
		for last = first; last+1 < len(weekdays) && open[weekdays[last+1]] == times; last++ {
			days = weekdayWords[first] + "–" + weekdayWords[last+1]
		}
		if times != "" {
			lines = append(lines, days+" "+times)
		}
	}
	for _, day := range slices.Sorted(maps.Keys(open)) {
		if !slices.Contains(weekdays, day) {
			lines = append(lines, day+" "+open[day])
		}
	}
	return lines
}
