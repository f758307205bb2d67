package web

import (
	"embed"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"sigs.k8s.io/yaml"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// sources joins the files that the patterns match, apart from tests.
func sources(t *testing.T, patterns ...string) string {
	var all strings.Builder
	for _, pattern := range patterns {
		names, err := filepath.Glob(pattern)
		require.NoError(t, err)
		for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
			content, err := os.ReadFile(name)
			require.NoError(t, err)
			all.Write(content)
		}
	}
	return all.String()
}

var locales = sync.OnceValue((&Site{Files: embed.FS{}}).loadLocales)

// messageIDs are those of a folder's messages in a language.
func messageIDs(t *testing.T, folder, language string) (ids []string) {
	names, err := filepath.Glob(folder + "/locales/*" + language + ".yaml")
	require.NoError(t, err)
	for _, name := range names {
		var messages map[string]any
		require.NoError(t, yaml.UnmarshalStrict([]byte(sources(t, name)), &messages))
		ids = slices.AppendSeq(ids, maps.Keys(messages))
	}
	return slices.DeleteFunc(ids, func(id string) bool { return strings.HasPrefix(id, "dictionary.") })
}

func TestBothLanguagesHaveEveryMessage(t *testing.T) {
	sites, err := filepath.Glob("*/locales")
	require.NoError(t, err)
	require.NotEmpty(t, sites)
	for _, site := range sites {
		site = filepath.Dir(site)
		known := slices.Concat(messageIDs(t, ".", "uk"), messageIDs(t, site, "uk"))
		assert.ElementsMatch(t, slices.Concat(messageIDs(t, ".", "en"), messageIDs(t, site, "en")), known, site)

		code := sources(t, "*.go", "templates/*.html", "templates/parts/*", site+"/*.go", site+"/templates/*.html", site+"/templates/parts/*")
		used := regexp.MustCompile(`(?:\{\{t |\.T\()"([\w.]+\w)"|"(refusal\.\w+)"`).FindAllStringSubmatch(code, -1)
		require.NotEmpty(t, used)
		for _, found := range used {
			assert.True(t, slices.Contains(known, found[1]+found[2]), "%s: %s", site, found[0])
		}
	}
}

func TestWordingsFollowTheRules(t *testing.T) {
	said := sources(t, "../rules/*.go", "../shape/*.go", "../requests/*.go", "../contracts/*.go", "../kep/path.go")
	for _, action := range []models.Action{models.ActionApprove, models.ActionSignNHS} {
		said += rules.SignersAreCounted(action.Transition().Signers, nil).Error()
	}
	for _, refused := range refusalsInSource(t) {
		said += refused.message
	}
	for _, wording := range wordings {
		assert.True(t, strings.Contains(said, wording.text), "nothing says %q any more", wording.text)
		assert.NotEmpty(t, locales()[0].Lookup("refusal."+wording.id))
	}
	assert.Equal(t, "Some new {{.}} rule", locales()[0].WordRefusal("Some new {{.}} rule"))
}

func TestLanguageFollowsTheSwitchAndThenTheBrowser(t *testing.T) {
	for _, c := range []struct{ browser, chosen, want string }{
		{"", "", "uk"}, {"de, en-US;q=0.8, uk;q=0.5", "", "en"}, {"pl, uk-UA;q=0.8, en;q=0.5", "", "uk"}, {"en", "uk", "uk"}, {";;", "", "uk"},
	} {
		r := httptest.NewRequest(http.MethodGet, "/", nil)
		r.Header.Set("Accept-Language", c.browser)
		if c.chosen != "" {
			r.AddCookie(&http.Cookie{Name: languageCookie, Value: c.chosen})
		}
		assert.Equal(t, c.want, localeOf(r, locales()).tag.String(), c)
	}
}

func TestLocalFormats(t *testing.T) {
	plain := strings.NewReplacer("\u00a0", " ").Replace
	uk, en := locales()[0], locales()[1]
	amount, lateInUTC := new(models.MustDecimal("1250000.5")), time.Date(2027, time.June, 30, 22, 5, 0, 0, time.UTC)
	assert.Equal(t, "1 250 000,50 грн", plain(uk.Money(amount)))
	assert.Equal(t, "UAH 1,250,000.50", plain(en.Money(amount)))
	assert.Equal(t, "-100.125", en.Number(models.MustDecimal("-100.125")))
	assert.Equal(t, "01.07.2027, 01:05", plain(uk.Moment(lateInUTC)))
	assert.Equal(t, "1 Jul 2027", plain(en.Day(lateInUTC)))
	assert.Equal(t, []string{"21 день", "3 дні", "11 днів"}, []string{uk.T("unit.days", 21), uk.T("unit.days", 3), uk.T("unit.days", 11)})
	assert.Equal(t, 2, DaysBetween(models.NewDate(2027, time.March, 27), models.NewDate(2027, time.March, 29)), "across a change of the clocks")
}

func TestAmountsAreReadAsPeopleWriteThem(t *testing.T) {
	for typed, want := range map[string]string{
		"1250000": "1250000", "1 250 000,50": "1250000.5", "1\u00a0250,5": "1250.5", "1,250,000.50": "1250000.5", "1,250,000": "1250000",
		"1 200 000,50 грн": "1200000.5", "UAH 1,250.00": "1250", "1 200 000 50": "",
		"-5": "-5", "1,250": "", "1.250": "", "1.250,00": "1250", "1e9": "", "багато": "",
	} {
		amount, valid := ParseAmount(typed)
		if assert.Equal(t, want != "", valid, typed) && valid {
			assert.Equal(t, want, amount.String(), typed)
		}
	}
}

func TestDatesAreReadDayFirst(t *testing.T) {
	for typed, want := range map[string]string{
		"31.01.2028": "2028-01-31", "1.2.2028": "2028-02-01", "01,02,2028": "2028-02-01", "01.02.2028 р.": "2028-02-01", "2028-01-31": "2028-01-31",
		"01/02/2028": "", "01.02.28": "", "31.02.2028": "", "31.01.12028": "", "01.31.2028": "", "20120112": "", "01.01.0000": "",
	} {
		day, valid := ParseDay(typed)
		if assert.Equal(t, want != "", valid, typed) && valid {
			assert.Equal(t, want, day.String(), typed)
		}
	}
}

func TestUkrainianWordsHaveOneMeaning(t *testing.T) {
	messages := strings.ToLower(sources(t, "locales/*uk.yaml", "*/locales/*uk.yaml", "../notices/mail_*.go"))
	for word, why := range map[string]string{
		"виконав": "in a contract it is the provider: the official is відповідальний", "завантаж": "both upload and download: say надішліть or отримайте",
		"черга нсзу": "reads as a queue",
	} {
		assert.False(t, strings.Contains(messages, word), "%s: %s", word, why)
	}
}
