package console

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// form is what a person typed, and what is wrong with it. Fields are named as in the API's bodies.
type form struct {
	// Token proves that the form is ours, and Key makes it act once.
	Token, Key string
	// Version is that of the record as the person saw it. Changes are what has happened to it since.
	Version models.Version
	Changes []historyEntry
	// Problems are those that belong beside no field.
	Problems []string

	status int
	values url.Values
	faults map[string]string
}

// field is one control. Its label is the message field.NAME, and hint.NAME if there is one.
type field struct {
	Name, Value, Fault string
	Options            []option
}

type option struct{ Value, Label string }

func (v *visit) newForm(values url.Values) *form {
	return &form{Token: v.formToken(), Key: rand.Text(), status: http.StatusOK, values: values, faults: map[string]string{}}
}

// Field is for templates. A select is given its options.
func (f *form) Field(name string, options ...[]option) field {
	return field{Name: name, Value: f.values.Get(name), Fault: f.faults[name], Options: slices.Concat(options...)}
}

// Refused reports whether anything is wrong.
func (f *form) Refused() bool { return f.status != http.StatusOK }

// certificateEntries are what a refusal names when the signer is the wrong one.
var certificateEntries = []string{"drfo", "edrpou", "last_name"}

// refusedForm is the posted form again, with each fault beside its field if that is among those given.
func (v *visit) refusedForm(err error, fields ...string) *form {
	refused, form := v.explain(err), v.newForm(v.r.PostForm)
	if form.status = refused.Status; !refusal.Final(refused) && v.typed("key") != "" {
		// The action may yet go through, so sending the form again must count as the same attempt.
		form.Key = v.typed("key")
	}
	form.Version = v.seenVersion()
	if len(refused.Faults) == 0 {
		form.Problems = []string{v.wordRefusal(refused.Message)}
	}
	// In a form with a signed file, a fault of shape is inside that file, and means that it is the wrong one.
	uploads, wrongFile := slices.Contains(fields, uploadField), v.t("refusal.other_content")
	for _, fault := range refused.Faults {
		name, text := strings.TrimPrefix(fault.Entry, "$."), v.wordFault(fault)
		if term, approved := strings.CutPrefix(name, "nhs_terms."); approved && fault.Template == "" {
			name, text = term, v.t("refusal.other_terms")
		}
		switch label := v.lookup("field." + name); {
		case slices.Contains(fields, name):
			form.faults[name] = text
		case uploads && (fault.Template != "" || text == wrongFile):
			form.faults[uploadField] = wrongFile
		case uploads && slices.Contains(certificateEntries, name):
			form.faults[uploadField] = text
		case label != "":
			form.Problems = append(form.Problems, label+": "+text)
		default:
			form.Problems = append(form.Problems, text)
		}
	}
	return form
}

// readForm keeps an upload in memory, where the action needs it anyway.
func (v *visit) readForm(signedIn bool) error {
	limit := v.MaxBody
	if !signedIn {
		limit = 64 << 10
	}
	v.r.Body = http.MaxBytesReader(v.w.ResponseWriter, v.r.Body, limit)
	err := v.r.ParseForm()
	if err == nil {
		err = v.r.ParseMultipartForm(limit)
	}
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case tooLarge:
		return refusal.New(http.StatusRequestEntityTooLarge, v.t("refusal.too_large", v.fileSize(limit)))
	case err != nil && !errors.Is(err, http.ErrNotMultipart):
		return refusal.BadRequest("refusal.broken_form")
	case signedIn && !v.hasFormToken():
		return errForged
	}
	return nil
}

// typed is a posted field without stray space, and with the line ends that the person sees.
func (v *visit) typed(name string) string {
	return strings.TrimSpace(strings.ReplaceAll(v.r.PostFormValue(name), "\r\n", "\n"))
}

// call makes the API call that the form stands for. Its key comes from the form's own key and all
// that it says, so a double click is one call, and a form that was corrected meanwhile is another.
func (v *visit) call(record uuid.UUID, body any) (once.Call, error) {
	call := once.Call{Caller: v.caller, Target: v.r.Pattern + " " + record.String(), IfMatch: cmp.Or(v.typed(versionField+"."+record.String()), v.typed(versionField))}
	var err error
	if call.Body, err = json.Marshal(body); err == nil && v.typed("key") != "" {
		attempt := fmt.Appendf(nil, "%s\x00%s\x00%s\x00", v.caller.User.ID, v.typed("key"), call.Target)
		call.Key = fmt.Sprintf("console-%x", sha256.Sum256(append(attempt, call.Body...)))
	}
	return call, err
}

// act takes an action on a request. It goes on if the browser leaves, as it does at a second click.
func (v *visit) act(action models.Action, request uuid.UUID, body any) error {
	call, err := v.call(request, body)
	if err == nil {
		_, err = v.Workflows.Act(context.WithoutCancel(v.ctx), call, action, models.Ref{ID: request})
	}
	return err
}
