package evidence

import (
	"strings"

	"github.com/dohovir/dohovir/models"
)

// startedByNHS holds for a request that the NHS made itself, and so has no application. The history
// only says which checks are due: each kind of request needs a signed file that the other cannot supply.
func (h *history) startedByNHS() bool {
	return h.request != nil && text(h.request.first, "status") == string(models.RequestApproved)
}

// checkAmendment ties the file with which the NHS began the request to the contract that both sides then signed.
func (c *check) checkAmendment(signed agreed) {
	if c.history.lastDocument(models.DocumentApproved) == nil {
		c.fault(historyFile, "lacks the NHS's amendment with which the request began")
	}
	for _, d := range c.history.documents {
		switch opened := c.opened[d.name]; {
		case d.Type == models.DocumentInitialRequest:
			c.fault(d.name, "has no place in an amendment that the NHS began")
		case !d.signed():
			c.notProved("That %s came from the contractor: it was carried over from the amended contract, and is not signed here.", d.name)
		case d.Type == models.DocumentApproved && opened != nil:
			var proposed models.Fields
			if decodeContent(opened.Content, &proposed) != nil || !signedFor(opened.Signers, signed.NHS) || !amends(proposed, signed) {
				c.fault(d.name, "is not the NHS's amendment of the contract that this one replaces")
				continue
			}
			for _, name := range differingTerms(proposed, signed) {
				// A term that it leaves out is the amended contract's.
				if _, named := respelt(proposed)[name]; named {
					c.fault(d.name, "proposes another %s than the contract's", name)
				}
			}
		}
	}
}

func amends(proposed models.Fields, signed agreed) bool {
	parent := text(signed.fields, "parent_contract_id")
	return parent != "" && strings.EqualFold(text(proposed, "contract_id"), parent) &&
		strings.EqualFold(text(proposed, "contract_number"), text(signed.fields, "contract_number"))
}
