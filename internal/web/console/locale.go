package console

import (
	"cmp"
	"embed"
	"html/template"
	"net/http"
	"sync"
	"time"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/shopspring/decimal"
	"golang.org/x/text/language"
	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

//go:embed locales templates assets
var files embed.FS

const languageCookie = "dohovir_language"

// locale is one language with its formats, and the pages parsed for it.
type locale struct {
	tag                          language.Tag
	dateLayout, thousands, point string
	localizer                    *i18n.Localizer
	pages                        map[string]*template.Template
}

// locales are loaded on first use, which spares the binary's other commands. The first is the default.
var locales = sync.OnceValue(func() []*locale {
	all := []*locale{
		{tag: language.Ukrainian, dateLayout: "02.01.2006", thousands: "\u00a0", point: ","},
		{tag: language.English, dateLayout: "2\u00a0Jan\u00a02006", thousands: ",", point: "."},
	}
	for _, l := range all {
		bundle := i18n.NewBundle(l.tag)
		bundle.RegisterUnmarshalFunc("yaml", func(data []byte, into any) error { return yaml.Unmarshal(data, into) })
		if _, err := bundle.LoadMessageFileFS(files, "locales/"+l.tag.String()+".yaml"); err != nil {
			panic(err)
		}
		l.localizer = i18n.NewLocalizer(bundle, l.tag.String())
		l.pages = l.parsePages()
	}
	return all
})

// localeOf follows the switch, and otherwise the browser.
func localeOf(r *http.Request) *locale {
	wish := r.Header.Get("Accept-Language")
	if chosen, err := r.Cookie(languageCookie); err == nil {
		wish = chosen.Value
	}
	wanted, _, _ := language.ParseAcceptLanguage(wish)
	for _, tag := range wanted {
		base, _ := tag.Base()
		for _, l := range locales() {
			if base.String() == l.tag.String() {
				return l
			}
		}
	}
	return locales()[0]
}

func (v *visit) switchLanguage() error {
	v.setCookie(languageCookie, v.r.PathValue("code"), 365*24*time.Hour)
	v.returnTo(v.r.URL.Query().Get("next"))
	return nil
}

// lookup fills in a message's {{.}}, and is empty if there is no such message. A number also picks the plural form.
func (l *locale) lookup(id string, argument ...any) string {
	config := &i18n.LocalizeConfig{MessageID: id}
	if len(argument) > 0 {
		config.TemplateData = argument[0]
		if count, isCount := argument[0].(int); isCount {
			config.PluralCount, config.TemplateData = count, l.integer(count)
		}
	}
	// A message without plural forms comes back whole, beside an error that says so.
	text, _ := l.localizer.Localize(config)
	return text
}

// t shows a missing message as its id in brackets, which the tests look for on every page.
func (l *locale) t(id string, argument ...any) string {
	return cmp.Or(l.lookup(id, argument...), "⟦"+id+"⟧")
}

// term words a code that may also be free text, or come from the registry.
func (l *locale) term(group, code string) string { return cmp.Or(l.lookup(group+"."+code), code) }

func (l *locale) date(date models.Date) string {
	if date.IsZero() {
		return ""
	}
	return date.Format(l.dateLayout)
}

func (l *locale) day(instant time.Time) string { return l.date(models.DayOf(instant)) }

func (l *locale) moment(instant time.Time) string {
	return instant.In(models.Kyiv).Format(l.dateLayout + ",\u00a015:04")
}

func (l *locale) number(number models.Decimal) string { return number.Format(l.thousands, l.point, 0) }

func (l *locale) integer(number int) string {
	return l.number(models.Decimal{Decimal: decimal.NewFromInt(int64(number))})
}

// count writes a total of a list that is counted only so far.
func (l *locale) count(total int) string {
	if total > store.BrowseLimit {
		return l.integer(store.BrowseLimit) + "+"
	}
	return l.integer(total)
}

func (l *locale) money(amount *models.Decimal) string {
	if amount == nil {
		return ""
	}
	return l.t("unit.money", amount.Format(l.thousands, l.point, 2))
}

func (l *locale) fileSize(bytes int64) string { return l.t("unit.kilobytes", int(bytes+1023)/1024) }

// daysBetween is negative if the second date is the earlier.
func daysBetween(from, to models.Date) int {
	const day = 24 * time.Hour
	return int(to.Start().Sub(from.Start()).Round(day) / day)
}
