package cabinet

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/web"
	"github.com/dohovir/dohovir/models"
)

const (
	programPath  = "/contracts/{id}/programs/{program}"
	outletsField = "divisions"
)

var errNoOutlets = refusal.Invalid("$."+outletsField, "refusal.tick_some")

type programPage struct {
	web.Record
	dossiers.Dispensing
	Form    *web.Form
	Outlets picker
	// Way is on or off.
	Way     string
	Signing signingSteps
}

// program reads the contract and the programme in the path.
func (v *visit) program() (page programPage, err error) {
	if err := refusal.First(rules.HasScope(v.Caller, models.ScopeContractRead), rules.HasScope(v.Caller, models.ScopeProvisionRead)); err != nil {
		return page, err
	}
	_, dossier, err := v.Service.Dossiers.Contract(v.Ctx, v.Caller, v.ID, web.FewRows)
	if err != nil {
		return page, err
	}
	all, err := v.Service.Dossiers.Dispensing(v.Ctx, v.Caller, v.ID)
	id, _ := models.ParseID(v.R.PathValue("program"))
	at := slices.IndexFunc(all, func(one dossiers.Dispensing) bool { return one.Program.ID == id })
	if at < 0 {
		return page, refusal.First(err, web.ErrNoSuchPage)
	}
	page.Dispensing = all[at]
	page.Record, err = v.NewRecord(v.Query("/contracts/"+v.ID.String()), dossier)
	return page, err
}

func (v *visit) showProgram(way string, form *web.Form) error {
	page, err := v.program()
	if err != nil {
		return err
	}
	outlets, valueOf := page.Off, ownID
	if way == "off" {
		// A box names the provisions that were seen, so that none made since is ended unseen.
		outlets, valueOf = page.On, func(outlet dossiers.Choice) string {
			return strings.Join(uuid.UUIDs(page.Provisions[outlet.ID]).Strings(), ",")
		}
	} else if page.Obstacle != nil && !form.Refused() {
		return page.Obstacle
	}
	if v.R.URL.Query().Has("all") && !form.Refused() {
		form.Values = url.Values{outletsField: valuesOf(outlets, valueOf)}
	}
	page.Way, page.Form, page.Outlets = way, form, newPicker(form, outletsField, outlets, valueOf)
	page.Signing = v.signingSteps("turn_on", fmt.Sprintf("%s/programs/%s/%s", page.Path, page.Program.ID, way), page.Path, form)
	return v.Render(form.Status, "program", page)
}

func turningOn() web.Signing {
	return web.Signing{
		Path: programPath + "/on", Scope: models.ScopeProvisionWrite, Fields: []string{outletsField},
		Show:   func(v *web.Visit, form *web.Form) error { return (&visit{v}).showProgram("on", form) },
		File:   func(v *web.Visit) (web.FileToSign, error) { return (&visit{v}).order() },
		Submit: func(v *web.Visit, body web.SignedBody) error { return (&visit{v}).turnOn(body) },
	}
}

// order is the file that turns the programme on in the ticked outlets.
func (v *visit) order() (web.FileToSign, error) {
	page, err := v.program()
	if err := refusal.First(err, page.Obstacle); err != nil {
		return web.FileToSign{}, err
	}
	order := rules.ProvisionOrder{ContractNumber: page.Terms.ContractNumber, ProgramID: page.Program.ID, Divisions: parseIDs(v.R.PostForm[outletsField])}
	if len(order.Divisions) == 0 {
		return web.FileToSign{}, errNoOutlets
	}
	content, err := json.MarshalIndent(order, "", "  ")
	return web.FileToSign{Name: fmt.Sprintf("program-%s.json", page.Program.ID), Content: content}, err
}

func (v *visit) turnOn(body web.SignedBody) error {
	offered, err := v.order()
	if err != nil {
		return v.showProgram("on", v.RefusedForm(err, outletsField))
	}
	if err := isSignedAsOffered(body, offered, "refusal.other_outlets"); err != nil {
		return err
	}
	call, err := v.Call(v.ID, body)
	if err == nil {
		_, err = v.Service.Contracts.CreateProvisions(context.WithoutCancel(v.Ctx), call)
	}
	if err != nil {
		return err
	}
	return v.doneWithProgram("turn_on")
}

func (v *visit) turnOffPage() error { return v.showProgram("off", v.NewForm(nil)) }

func (v *visit) turnOff() error {
	if _, err := v.program(); err != nil {
		return err
	}
	ticked := v.R.PostForm[outletsField]
	if len(ticked) == 0 {
		return v.showProgram("off", v.RefusedForm(errNoOutlets, outletsField))
	}
	provisions := parseIDs(strings.Split(strings.Join(ticked, ","), ","))
	call, err := v.Call(v.ID, provisions)
	if err == nil {
		_, err = v.Service.Contracts.DeactivateProvisions(context.WithoutCancel(v.Ctx), call, provisions)
	}
	if err != nil {
		return v.showProgram("off", v.RefusedForm(err, outletsField))
	}
	return v.doneWithProgram("turn_off")
}

func (v *visit) doneWithProgram(notice string) error {
	v.Announce(notice)
	v.Redirect("/contracts/" + v.ID.String())
	return nil
}
