package web

import (
	"cmp"
	"html/template"
	"net/http"
	"time"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/shopspring/decimal"
	"golang.org/x/text/language"
	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const languageCookie = "dohovir_language"

// Locale is one language with its formats, and the pages parsed for it.
type Locale struct {
	tag                          language.Tag
	dateLayout, thousands, point string
	localizer                    *i18n.Localizer
	pages                        map[string]*template.Template
}

// loadLocales lays a site's messages and templates over the shared ones. The first locale is the default.
func (s *Site) loadLocales() []*Locale {
	all := []*Locale{
		{tag: language.Ukrainian, dateLayout: "02.01.2006", thousands: "\u00a0", point: ","},
		{tag: language.English, dateLayout: "2\u00a0Jan\u00a02006", thousands: ",", point: "."},
	}
	for _, l := range all {
		bundle := i18n.NewBundle(l.tag)
		bundle.RegisterUnmarshalFunc("yaml", func(data []byte, into any) error { return yaml.Unmarshal(data, into) })
		for folder, name := range s.glob("locales/*" + l.tag.String() + ".yaml") {
			if _, err := bundle.LoadMessageFileFS(folder, name); err != nil {
				panic(err)
			}
		}
		l.localizer = i18n.NewLocalizer(bundle, l.tag.String())
		l.pages = s.parsePages(l)
	}
	return all
}

// localeOf follows the switch, and otherwise the browser.
func localeOf(r *http.Request, locales []*Locale) *Locale {
	wish := r.Header.Get("Accept-Language")
	if chosen, err := r.Cookie(languageCookie); err == nil {
		wish = chosen.Value
	}
	wanted, _, _ := language.ParseAcceptLanguage(wish)
	for _, tag := range wanted {
		base, _ := tag.Base()
		for _, l := range locales {
			if base.String() == l.tag.String() {
				return l
			}
		}
	}
	return locales[0]
}

func (v *Visit) switchLanguage() error {
	v.setCookie(languageCookie, v.R.PathValue("code"), 365*24*time.Hour)
	v.ReturnTo(v.R.URL.Query().Get("next"))
	return nil
}

// Lookup fills in a message's {{.}}, and is empty if there is no such message. A number also picks the plural form.
func (l *Locale) Lookup(id string, argument ...any) string {
	config := &i18n.LocalizeConfig{MessageID: id}
	if len(argument) > 0 {
		config.TemplateData = argument[0]
		if count, isCount := argument[0].(int); isCount {
			config.PluralCount, config.TemplateData = count, l.Integer(count)
		}
	}
	// A message without plural forms comes back whole, beside an error that says so.
	text, _ := l.localizer.Localize(config)
	return text
}

// T shows a missing message as its id in brackets, which the tests look for on every page.
func (l *Locale) T(id string, argument ...any) string {
	return cmp.Or(l.Lookup(id, argument...), "⟦"+id+"⟧")
}

// Term words a code that may also be free text, or come from the registry.
func (l *Locale) Term(group, code string) string { return cmp.Or(l.Lookup(group+"."+code), code) }

func (l *Locale) Date(date models.Date) string {
	if date.IsZero() {
		return ""
	}
	return date.Format(l.dateLayout)
}

func (l *Locale) Day(instant time.Time) string { return l.Date(models.DayOf(instant)) }

func (l *Locale) Moment(instant time.Time) string {
	return instant.In(models.Kyiv).Format(l.dateLayout + ",\u00a015:04")
}

func (l *Locale) Number(number models.Decimal) string { return number.Format(l.thousands, l.point, 0) }

// Integer groups the thousands.
func (l *Locale) Integer(number int) string {
	return l.Number(models.Decimal{Decimal: decimal.NewFromInt(int64(number))})
}

// Count writes a total of a list that is counted only so far.
func (l *Locale) Count(total int) string {
	if total > store.BrowseLimit {
		return l.Integer(store.BrowseLimit) + "+"
	}
	return l.Integer(total)
}

// Amount is money without its unit, as a form shows it.
func (l *Locale) Amount(amount models.Decimal) string { return amount.Format(l.thousands, l.point, 2) }

func (l *Locale) Money(amount *models.Decimal) string {
	if amount == nil {
		return ""
	}
	return l.T("unit.money", l.Amount(*amount))
}

func (l *Locale) FileSize(bytes int64) string {
	if bytes >= 10<<20 {
		return l.T("unit.megabytes", int(bytes+1<<20-1)>>20)
	}
	return l.T("unit.kilobytes", int(bytes+1023)/1024)
}

// DaysBetween is negative if the second date is the earlier.
func DaysBetween(from, to models.Date) int {
	const day = 24 * time.Hour
	return int(to.Start().Sub(from.Start()).Round(day) / day)
}
