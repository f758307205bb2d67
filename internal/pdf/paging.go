package pdf

import "github.com/carlos7ags/folio/layout"

// roomAfterHeading keeps a heading from being the last line of a page.
const roomAfterHeading = 60

// block watches an element being put on pages. The library would draw one that it cannot divide past the page's edge.
type block struct {
	layout.Element
	overflowed *bool
}

func paged(element layout.Element, overflowed *bool) layout.Element {
	if _, isBreak := element.(*layout.AreaBreak); isBreak || element == nil {
		return element
	}
	return block{element, overflowed}
}

func (b block) PlanLayout(area layout.LayoutArea) layout.LayoutPlan {
	plan := b.Element.PlanLayout(area)
	if isHeading(b.Element) && area.Height < textHeight/2 && plan.Consumed+roomAfterHeading > area.Height {
		return layout.LayoutPlan{Status: layout.LayoutNothing}
	}
	if plan.Status != layout.LayoutNothing && plan.Consumed > textHeight+margin/4 {
		*b.overflowed = true
	}
	plan.Overflow = paged(plan.Overflow, b.overflowed)
	return plan
}

// KeepTogether passes on "break-inside: avoid".
func (b block) KeepTogether() bool {
	element, can := b.Element.(interface{ KeepTogether() bool })
	return can && element.KeepTogether()
}

// isHeading looks inside the box that a heading's margins give it.
func isHeading(element layout.Element) bool {
	if box, isBox := element.(*layout.Div); isBox && len(box.Children()) == 1 {
		element = box.Children()[0]
	}
	_, is := element.(*layout.Heading)
	return is
}
