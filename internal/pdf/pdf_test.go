package pdf_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/pdf"
	"github.com/dohovir/dohovir/internal/testkit/pdftest"
)

const footer = "Копія."

func pagesOf(t *testing.T, parts ...string) []string {
	t.Helper()
	file, err := pdf.Render(t.Context(), pdf.Document{Footer: footer, Parts: parts})
	require.NoError(t, err)
	return pdftest.Pages(t, file)
}

// repeat numbers each copy, so that a lost or moved one shows.
func repeat(times int, format string) string {
	var text strings.Builder
	for i := range times {
		fmt.Fprintf(&text, format, i+1)
	}
	return text.String()
}

func TestEveryLetterComesOutInOrder(t *testing.T) {
	long := repeat(1500, "слово%d ")
	for name, page := range map[string]string{
		"letters":          `<p>Ґґ Єє Іі Її ʼ ’ ' № ₴ « » — – § … <b>жирно</b> <i>курсив</i> <b><i>обидва</i></b> office fi &lt;b&gt; 1&nbsp;200,50</p>`,
		"other fonts":      `<style>p{font:12pt Arial}</style><p>Перший</p><p style="font-family:Courier!important">Другий</p><code>Третій</code>`,
		"rare tags":        `<pre>Один` + "\n" + `два</pre><dl><dt>Три<dd>чотири</dl><figure>П’ять<figcaption>шість</figcaption></figure><center><font>Сім</font> <o:p>вісім</o:p></center>`,
		"caption":          `<table><caption>Назва</caption><tr><td>Клітинка</table>`,
		"blocks in a list": `<style>ul{list-style-type:none}</style><ul><li><p>Один</p><table><tr><td>два</table><ul><li>три</ul>чотири</ul>`,
		"long table":       `<table><tr><th>№<th>Назва` + repeat(330, "<tr><td>%d<td>Підрозділ") + `</table>`,
		"wrapped table":    `<div style="padding:1em;border:1px solid"><table>` + repeat(330, "<tr><td>%d<td>Підрозділ") + `</table></div>`,
		"row of lines":     `<table><tr><td>До<td>нього<tr><td>Особа<td>` + repeat(400, "Підрозділ %d<br>") + `<tr><td>Після<td>нього</table>`,
		"row of words":     `<table><tr><td>Особа<td>` + long + `</table>`,
		"row near a page":  `<table>` + repeat(12, "<tr><td>%d<td>"+strings.Repeat("Ш ", 600)+"<td>"+strings.Repeat("Широченнезний ", 60)) + `</table>`,
		"table in a table": `<table><tr><td><h1>Договір</h1><table>` + repeat(200, "<tr><td>%d<td>Підрозділ") + `</table></table>`,
		"spans":            `<table><tr><td rowspan=120>Усі<td colspan=2>Обидві` + repeat(130, "<tr><td>%d<td>Підрозділ") + `</table>`,
		"wide table":       `<table style="width:3000px"><tr>` + repeat(12, "<td nowrap>Найдовшеслово%d") + `</table>`,
		"many columns":     `<table><tr>` + repeat(250, "<td>к%d") + `</table>`,
		"endless word":     `<p>` + repeat(900, "ж%d") + `</p><table><tr><td>` + repeat(100, "ж%d") + `<td>Поруч</table>`,
		"no wrapping":      `<p style="white-space:nowrap">` + long + `</p><p style="white-space:pre">` + long + `</p>`,
		"clipped box":      `<div style="height:20px;width:2000px;overflow:hidden"><p>` + long + `</p></div>`,
		"positioned":       `<p>Один</p><div style="position:absolute;top:5000px">два</div><div style="float:right">три</div>`,
		"kept together":    `<p>Один</p><div style="break-inside:avoid"><p>` + long + `</p></div>`,
		"inline block":     `<p>Один <span style="display:inline-block">` + long + `</span></p>`,
		"side by side":     `<div style="display:flex">` + repeat(40, "<div>Найдовшеслово%d</div>") + `</div><div style="display:table"><div style="display:table-cell">` + long + `</div></div>`,
		"typed lines":      `<p style="white-space:pre-line">` + repeat(200, "Рядок %d\n") + `</p>`,
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, pdftest.LettersOf(t, page), pdftest.Letters(pagesOf(t, page), footer))
		})
	}
}

func TestWhatIsNotLettersComesOutToo(t *testing.T) {
	for page, want := range map[string]string{
		"<p>Так 😀 і\u202e":                                        "Так [U+1F600] і[U+202E]",
		`<div><b>Два</b> <i>слова</i></div>`:                      "Два слова",
		`<ol start="7"><li>Сьомий<li>Восьмий</ol>`:                "7. Сьомий 8. Восьмий",
		`<h1>Договір<br>про послуги</h1><ul><li>Один<br>два</ul>`: "Договір про послуги • Один два",
		`<ol type="a"><li>Перший</ol>`:                            "a. Перший",
		`<ol><li>Перший<li value="5">П’ятий<li>Шостий</ol>`:       "1. Перший 5. П’ятий 6. Шостий",
		`<p>{counter(page)}`:                                      "counter(page)}",
		`<style>.x{display:none}</style><p>Видно<span style="display: none">ні</span></p><p class=x>ні</p><p hidden>ні</p><script>ні</script><p>теж`: "Видно теж",
	} {
		assert.Contains(t, pagesOf(t, page)[0], want)
	}
}

func TestPagesAreNumberedAndPartsKeepTheirStyles(t *testing.T) {
	pages := pagesOf(t, `<style>p{display:none}@page{size:A6;@bottom-right{content:"чуже"}}</style><div>Перша</div>`, `<p>Друга</p>`)
	assert.Equal(t, []string{"Перша Копія. Сторінка 1 з 2", "Друга Копія. Сторінка 2 з 2"}, pages)
}

func TestATablesHeadingIsOnEachOfItsPages(t *testing.T) {
	pages := pagesOf(t, `<table><thead><tr><th>Назва</thead>`+repeat(200, "<tr><td>Рядок %d")+`</table>`)
	require.Greater(t, len(pages), 2)
	for _, page := range pages {
		assert.True(t, strings.HasPrefix(page, "Назва Рядок"), page)
	}
}

func TestAHeadingDoesNotEndAPage(t *testing.T) {
	var text strings.Builder
	for above := 620; above < 700; above += 5 {
		fmt.Fprintf(&text, `<div style="break-before:page;padding-top:%dpt">Кінець</div><h2>Розділ</h2><p>Пункт</p>`, above)
	}
	for _, page := range pagesOf(t, text.String()) {
		assert.NotContains(t, page, "Розділ "+footer)
	}
}

func TestTextThatCannotFitIsAnError(t *testing.T) {
	page := `<table><tr><td style="padding:600pt 0">Високо</table>`
	_, err := pdf.Render(t.Context(), pdf.Document{Parts: []string{page}})
	assert.ErrorIs(t, err, pdf.ErrDoesNotFit)
}

func TestNothingIsLoadedFromElsewhere(t *testing.T) {
	const hiding = "p{display:none}"
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		calls.Add(1)
		fmt.Fprint(w, hiding)
	}))
	defer server.Close()
	picture := filepath.Join(t.TempDir(), "picture.svg")
	require.NoError(t, os.WriteFile(picture, []byte(`<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99"><text y="20">FILE</text></svg>`), 0o600))

	pages := pagesOf(t, fmt.Sprintf(`<link rel="stylesheet" href="%[1]s/a.css"><style>@import url(%[1]s/b.css);@font-face{font-family:x;src:url(%[1]s/c.ttf)}</style>
		<p style="background-image:url(%[1]s/d.png)">Текст</p><img src="%[1]s/e.png"><img src="%[2]s"><img src="file://%[2]s">`, server.URL, picture))
	assert.Contains(t, pages[0], "Текст")
	assert.NotContains(t, pages[0], "FILE")
	assert.Zero(t, calls.Load())
}

func TestACallerWhoLeftIsNotWorkedFor(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := pdf.Render(ctx, pdf.Document{Parts: []string{"<p>Текст"}})
	assert.ErrorIs(t, err, context.Canceled)
}
