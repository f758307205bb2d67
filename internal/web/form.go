package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// Form is what a person typed, and what is wrong with it. Fields are named as in the API's bodies.
type Form struct {
	// Token proves that the form is ours, and Key makes it act once.
	Token, Key string
	// Version is that of the record as the person saw it. Changes are what has happened to it since.
	Version models.Version
	Changes []HistoryEntry
	// Problems are those that belong beside no field.
	Problems []string

	// Status is the HTTP status of the page that shows the form.
	Status int
	Values url.Values
	Faults map[string]string

	// fields gives the order of the faults.
	fields  []string
	resumed bool
}

// Field is one control. Its label is the message field.NAME, and hint.NAME if there is one.
type Field struct {
	Name, Value, Fault string
	Options            []Option
}

// Option is one choice of a select.
type Option struct{ Value, Label string }

// NewForm is a form with those values or, if it has outlived a session, with what was typed.
func (v *Visit) NewForm(values url.Values) *Form {
	form := v.blankForm(values)
	if kept, resumed := v.Ctx.Value(keptFormKey{}).(keptForm); resumed {
		form.Values, form.Status, form.Version, form.resumed = kept.values, kept.status, v.SeenVersion(), true
		form.Problems = []string{v.T("form.resumed")}
	}
	return form
}

func (v *Visit) blankForm(values url.Values) *Form {
	return &Form{Token: v.formToken(), Key: rand.Text(), Status: http.StatusOK, Values: values, Faults: map[string]string{}}
}

// Field is for templates. A select is given its options.
func (f *Form) Field(name string, options ...[]Option) Field {
	return Field{Name: name, Value: f.Values.Get(name), Fault: f.Faults[name], Options: slices.Concat(options...)}
}

// Summary lists the fields at fault, in the form's order.
func (f *Form) Summary() (fields []Field) {
	names := slices.Sorted(maps.Keys(f.Faults))
	slices.SortStableFunc(names, func(a, b string) int { return slices.Index(f.fields, a) - slices.Index(f.fields, b) })
	for _, name := range names {
		fields = append(fields, f.Field(name))
	}
	return fields
}

// Holds reports whether a box with that name and value was ticked.
func (f *Form) Holds(name, value string) bool { return slices.Contains(f.Values[name], value) }

// Refused reports whether the form was sent and not taken, so that it shows what was typed.
func (f *Form) Refused() bool { return f.Status != http.StatusOK || f.resumed }

// certificateEntries are what a refusal names when the signer is the wrong one.
var certificateEntries = []string{"drfo", "edrpou", "last_name"}

// RefusedForm is the posted form again, with each fault beside its field if that is among those given.
func (v *Visit) RefusedForm(err error, fields ...string) *Form {
	refused, form := v.Explain(err), v.blankForm(v.R.PostForm)
	if form.Status = refused.Status; !refusal.Final(refused) && v.Typed("key") != "" {
		// The action may yet go through, so sending the form again must count as the same attempt.
		form.Key = v.Typed("key")
	}
	form.Version, form.fields = v.SeenVersion(), fields
	if len(refused.Faults) == 0 {
		form.Problems = []string{v.WordRefusal(refused.Message)}
	}
	// In a form with a signed file, a fault of shape is inside that file, and means that it is the wrong one.
	uploads, wrongFile := slices.Contains(fields, UploadField), v.T("refusal.other_content")
	for _, fault := range refused.Faults {
		name, text := strings.TrimPrefix(fault.Entry, "$."), v.wordFault(fault)
		if term, approved := strings.CutPrefix(name, "nhs_terms."); approved && fault.Template == "" {
			name, text = term, v.T("refusal.other_terms")
		}
		switch label := v.Lookup("field." + name); {
		case slices.Contains(fields, name):
			form.Faults[name] = text
		case uploads && (fault.Template != "" || text == wrongFile):
			form.Faults[UploadField] = wrongFile
		case uploads && slices.Contains(certificateEntries, name):
			form.Faults[UploadField] = text
		case label != "":
			form.Problems = append(form.Problems, label+": "+text)
		default:
			form.Problems = append(form.Problems, text)
		}
	}
	// A rule about rows says the same of each.
	form.Problems = slices.Compact(form.Problems)
	return form
}

// readForm keeps an upload in memory, where the action needs it anyway.
func (v *Visit) readForm(signedIn bool) error {
	limit := v.MaxBody
	if !signedIn {
		limit = maxVisitorsForm
	}
	v.R.Body = http.MaxBytesReader(v.W.ResponseWriter, v.R.Body, limit)
	err := v.R.ParseForm()
	if err == nil {
		err = v.R.ParseMultipartForm(limit)
	}
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case tooLarge:
		return refusal.New(http.StatusRequestEntityTooLarge, v.T("refusal.too_large", v.FileSize(limit)))
	case err != nil && !errors.Is(err, http.ErrNotMultipart):
		return errBrokenForm
	case signedIn:
		return v.checkFormToken()
	}
	return nil
}

func (v *Visit) checkFormToken() error {
	switch {
	case v.hasFormToken():
		return nil
	case v.Typed(tokenField) != "":
		return errOtherSession
	}
	return errForged
}

// Typed is a posted field without stray space, and with the line ends that the person sees.
func (v *Visit) Typed(name string) string {
	return strings.TrimSpace(strings.ReplaceAll(v.R.PostFormValue(name), "\r\n", "\n"))
}

// Call makes the API call that the form stands for. Its key comes from the form's own key and all
// that it says, so a double click is one call, and a form that was corrected meanwhile is another.
func (v *Visit) Call(record uuid.UUID, body any) (once.Call, error) {
	call := once.Call{Caller: v.Caller, Target: v.R.Pattern + " " + record.String(), IfMatch: cmp.Or(v.Typed(versionField+"."+record.String()), v.Typed(versionField))}
	var err error
	if call.Body, err = json.Marshal(body); err == nil && v.Typed("key") != "" {
		attempt := fmt.Appendf(nil, "%s\x00%s\x00%s\x00", v.Caller.User.ID, v.Typed("key"), call.Target)
		call.Key = fmt.Sprintf("%s-%x", v.Root[1:], sha256.Sum256(append(attempt, call.Body...)))
	}
	return call, err
}

// Act takes an action on a request. It goes on if the browser leaves, as it does at a second click.
func (v *Visit) Act(action models.Action, request uuid.UUID, body any) error {
	call, err := v.Call(request, body)
	if err == nil {
		_, err = v.Workflows.Act(context.WithoutCancel(v.Ctx), call, action, models.Ref{ID: request})
	}
	return err
}

// Options labels each code with the message GROUP.CODE.
func Options[T ~string](l *Locale, group string, codes ...T) (labelled []Option) {
	for _, code := range codes {
		labelled = append(labelled, Option{string(code), l.T(group + "." + string(code))})
	}
	return labelled
}
