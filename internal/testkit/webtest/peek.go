package webtest

import (
	"fmt"

	"github.com/chromedp/chromedp"
)

// Peek reports whether a page that may be loading itself again has loaded, and has the element.
func (b Browser) Peek(selector string) (has bool) {
	script := fmt.Sprintf(`document.readyState == "complete" && !!document.querySelector(%q)`, selector)
	return chromedp.Run(b.ctx, chromedp.Evaluate(script, &has)) == nil && has
}
