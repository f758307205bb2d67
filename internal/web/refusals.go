package web

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"github.com/dohovir/dohovir/internal/kep/containers"
	"github.com/dohovir/dohovir/internal/refusal"
)

// detailed are the messages whose ending is worth keeping.
var detailed = map[string]string{
	"Invalid signature: ": "refusal.signature",
	"Your scope does not allow to access this resource. Missing allowances: ": "refusal.scope",
}

var momentInMessage = regexp.MustCompile(`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d`)

// WordRefusal puts a refusal's message into the reader's words. One that is not known is shown as it is.
func (l *Locale) WordRefusal(message string) string {
	for _, fault := range containers.Faults() {
		if strings.Contains(message, fault.Error()) {
			return l.T("refusal.container."+string(fault), containers.MaxFiles)
		}
	}
	for _, wording := range wordings {
		if strings.Contains(message, wording.text) {
			// A certificate's fault says when it expired or was revoked.
			moment, _ := time.Parse(time.DateTime, momentInMessage.FindString(message))
			return l.T("refusal."+wording.id, l.Moment(moment))
		}
	}
	for start, id := range detailed {
		if detail, found := strings.CutPrefix(message, start); found {
			return l.T(id, detail)
		}
	}
	return cmp.Or(l.Lookup(message), message)
}

// worded is the rule of a fault that a page has put in the reader's words already.
const worded = "worded"

// wordFault words a fault of shape by its rule, and any other by its message.
func (l *Locale) wordFault(fault refusal.Fault) string {
	switch {
	case fault.Rule == worded:
		return fault.Description
	case fault.Template == "":
		return l.WordRefusal(fault.Description)
	case fault.Rule == "length" && fault.Params["max"] != nil:
		return l.T("refusal.too_long", fault.Params["max"])
	case fault.Rule == "decimals":
		return l.T("refusal.kopecks")
	case fault.Rule == "date":
		return l.T("refusal.date")
	case fault.Rule == "required", fault.Rule == "length" && fault.Params["actual"] == 0:
		return l.T("refusal.required")
	default:
		return l.T("refusal.invalid")
	}
}

// WordObstacle words a refusal where there is no form to show its faults on.
func (l *Locale) WordObstacle(refused *refusal.Error) string {
	if len(refused.Faults) == 0 {
		return l.WordRefusal(refused.Message)
	}
	fault := refused.Faults[0]
	if label := l.Lookup("field." + strings.TrimPrefix(fault.Entry, "$.")); label != "" {
		return label + ": " + l.wordFault(fault)
	}
	return l.wordFault(fault)
}
