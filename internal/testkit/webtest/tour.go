package webtest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/web"
)

// screenshotsVariable names a folder in which a tour leaves a picture of each page.
const screenshotsVariable = "DOHOVIR_TEST_SCREENSHOTS"

// Stop is a page to look at.
type Stop struct {
	Name, Path string
	// Button, if set, is pressed after Prepare, and the page that it leads to is the one looked at.
	Button  string
	Prepare func(Browser)
}

// Tour looks at each stop in both languages, on a phone and on a desk: all is worded, it fits
// the screen, and axe finds nothing. The browser has signed in to the site at address and root.
func (b Browser) Tour(address, root string, stops []Stop) {
	b.t.Helper()
	axe := axeSource(b.t)
	for _, language := range []string{"uk", "en"} {
		b.Run(chromedp.Navigate(address + root + "/language/" + language))
		for _, stop := range stops {
			b.t.Run(language+"/"+stop.Name, func(t *testing.T) {
				b := b
				b.t = t
				// A printout may run no script, and axe is one.
				isPrintout := strings.HasSuffix(stop.Path, "/printout")
				b.Run(page.SetBypassCSP(isPrintout), chromedp.Navigate(address+stop.Path))
				if stop.Prepare != nil {
					stop.Prepare(b)
				}
				if stop.Button != "" {
					b.Follow(stop.Button)
				}
				assert.NotRegexp(t, "⟦|Something went wrong|Сталася помилка", b.Text("body"))
				b.Run(chromedp.Evaluate(axe, nil))
				for _, width := range []int64{360, 1280} {
					b.Run(chromedp.EmulateViewport(width, 640))
					assert.LessOrEqual(t, Evaluate[int64](b, `document.documentElement.scrollWidth`), width)
					assert.Empty(t, b.axeFindings(isPrintout), "at %d px", width)
					b.photograph(fmt.Sprintf("%s-%d-%s", language, width, stop.Name))
				}
			})
		}
	}
}

func (b Browser) photograph(name string) {
	if folder := os.Getenv(screenshotsVariable); folder != "" {
		var picture []byte
		b.Run(chromedp.FullScreenshot(&picture, 100))
		require.NoError(b.t, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o600))
	}
}

// CoverEveryPage fails for each GET route of the site that is neither a stop nor among the downloads, which are routes' paths.
func CoverEveryPage(t testing.TB, site *web.Site, stops []Stop, downloads ...string) {
	t.Helper()
	mux, reached := http.NewServeMux(), slices.Clone(downloads)
	pages := slices.DeleteFunc(slices.Clone(site.Pages), func(route web.Route) bool { return route.Method != http.MethodGet })
	for _, route := range pages {
		mux.Handle(site.Root+route.Path, http.NotFoundHandler())
	}
	for _, stop := range stops {
		_, pattern := mux.Handler(httptest.NewRequest(http.MethodGet, stop.Path, nil))
		reached = append(reached, strings.TrimPrefix(pattern, site.Root))
	}
	for _, route := range pages {
		assert.True(t, slices.Contains(reached, route.Path), "the tour has no stop at %s", route.Path)
	}
}
