package console

import (
	"net/http"
	"regexp"
	"strconv"
	"strings"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/web"
)

// batchWordings name the message batch.refusal.ID for what only a batch can say. It is given the pattern's group.
var batchWordings = []struct {
	pattern *regexp.Regexp
	id      string
}{
	{regexp.MustCompile(`^(".*") is not a sum`), "sum"},
	{regexp.MustCompile(`^row (\d+) gives other terms`), "repeated"},
	{regexp.MustCompile(`^this is not the id`), "id"},
	{regexp.MustCompile(`^a comma seems|^the row has more cells`), "split"},
	{regexp.MustCompile(`^the cell holds a date|^a cell holds a NUL`), "unusable"},
	{regexp.MustCompile(`^give the signer's`), "signer"},
	{regexp.MustCompile(`^another column gives`), "column"},
	{regexp.MustCompile(`^a second header`), "second_header"},
	{regexp.MustCompile(`^the text is in an unknown encoding`), "encoding"},
	{regexp.MustCompile(`^a quotation mark`), "quote"},
	{regexp.MustCompile(`^The sheet (?:needs a|has no) header`), "header"},
	{regexp.MustCompile(`^The sheet has no rows`), "no_rows"},
	{regexp.MustCompile(`^The file is neither|^The XLSX is damaged`), "not_a_sheet"},
	{regexp.MustCompile(`^Several worksheets`), "worksheets"},
	{regexp.MustCompile(`^This sheet was already applied`), "stale"},
	{regexp.MustCompile(`^No term was given`), "no_terms"},
	{regexp.MustCompile(`^No request in the list`), "no_requests"},
	{regexp.MustCompile(`^The batch has more than|^The zip has more than`), "rows"},
	{regexp.MustCompile(`^(?:The sheet|A file) is larger|^The (?:XLSX|zip) unpacks`), "size"},
	{regexp.MustCompile(`^The zip is damaged`), "damaged_zip"},
	{regexp.MustCompile(`^The zip has a password`), "locked_zip"},
	{regexp.MustCompile(`^No signed file was sent`), "no_files"},
	{regexp.MustCompile(`^The signed content names no`), "no_request"},
	{regexp.MustCompile(`^The signature is over no file`), "unmatched"},
	{regexp.MustCompile(`^The action could not be carried out`), "given_up"},
}

var placeInSheet = regexp.MustCompile(`^Row (\d+)(?:, column ("(?:[^"\\]|\\.)*"))?: `)

// wordBatchRefusal is empty for a message that is not a batch's own.
func (v *visit) wordBatchRefusal(message string) string {
	var place string
	if at := placeInSheet.FindStringSubmatch(message); at != nil {
		place, message = v.T("batch.place", struct{ Line, Column string }{at[1], unquoted(at[2])})+" ", message[len(at[0]):]
	}
	id, value := batchWording(message)
	if id == "" {
		return ""
	}
	return place + v.T("batch.refusal."+id, struct{ Value, MaxRows string }{value, v.Integer(batches.MaxRows)})
}

func batchWording(message string) (id, value string) {
	for _, wording := range batchWordings {
		if found := wording.pattern.FindStringSubmatch(message); found != nil {
			return wording.id, unquoted(found[len(found)-1])
		}
	}
	return "", ""
}

func unquoted(text string) string {
	if plain, err := strconv.Unquote(text); err == nil {
		return plain
	}
	return text
}

// wordedAt puts a batch's own refusal into the reader's words, beside a field if one is named.
func (v *visit) wordedAt(field string, err error) error {
	if refused, found := refusal.From(err); found {
		if text := v.wordBatchRefusal(refused.Message); text != "" {
			return web.Worded(field, text)
		}
	}
	return err
}

func (v *visit) wordRowCause(cause *refusal.Error) string {
	if text := v.wordBatchRefusal(cause.Message); text != "" {
		return text
	}
	if cause.Status == http.StatusPreconditionFailed {
		return v.T("batch.refusal.stale")
	}
	if len(cause.Faults) > 0 && cause.Faults[0].Template == "" {
		if term, approved := strings.CutPrefix(cause.Faults[0].Entry, "$.nhs_terms."); approved {
			return v.T("field."+term) + ": " + v.T("refusal.other_terms")
		}
	}
	if cause.Status == http.StatusForbidden {
		return v.T("batch.refusal.sender")
	}
	return v.WordObstacle(cause)
}
