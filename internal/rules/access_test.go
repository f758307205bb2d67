package rules_test

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func TestStanding(t *testing.T) {
	t.Parallel()
	here, elsewhere := heldPost(ownerID, clinicID, models.EmployeeOwner), heldPost(ownerID, otherID, models.EmployeeOwner)
	posts := func(posts ...models.Employee) func(*models.Caller) {
		return func(c *models.Caller) { c.Posts = posts }
	}
	for _, c := range []struct {
		name   string
		change func(*models.Caller)
		want   string
	}{
		{"holds a post", posts(here), ""},
		{"dismissed", posts(dismissed(here)), notAllowed},
		{"the post is inactive", func(c *models.Caller) { c.Posts[0].IsActive = false }, notAllowed},
		{"dismissed from one of two", posts(dismissed(here), here), ""},
		{"dismissed, and works elsewhere", posts(dismissed(here), elsewhere), notAllowed},
		{"works elsewhere, with a role here", posts(elsewhere), ""},
		{"works elsewhere, with no role here", func(c *models.Caller) { c.Posts, c.User.Roles = []models.Employee{elsewhere}, nil }, notAllowed},
		{"a system's account", func(c *models.Caller) { c.Posts, c.User.Roles = nil, nil }, ""},
		{"the account is closed", func(c *models.Caller) { c.User.IsActive = false }, "403 user is not active"},
		{"the client is blocked", func(c *models.Caller) { c.Client.IsBlocked = true }, "403 Client is blocked"},
	} {
		caller := director()
		c.change(&caller)
		assert.Equal(t, c.want, verdict(rules.CallerIsAdmitted(caller)), c.name)
	}
}

func TestWhoHasAPartInAnAction(t *testing.T) {
	t.Parallel()
	stranger, clerk, otherNHS := director(), official(), official()
	stranger.Client.ID, clerk.User.Roles = otherID, nil
	otherNHS.Client.ID, otherNHS.User.Roles[0].ClientID = otherID, otherID
	callers := map[string]models.Caller{"director": director(), "stranger": stranger, "signer": official(), "clerk": clerk, "other NHS": otherNHS}
	request := soundProgress().Request

	for action, want := range map[models.Action][]string{
		"assign": {"signer", "other NHS"}, "update": {"signer", "other NHS"}, "approve": {"signer", "other NHS"}, "decline": {"signer", "other NHS"},
		"approve_msp": {"director"}, "sign_nhs": {"signer", "clerk"}, "sign_msp": {"director"}, "terminate": {"director", "signer", "other NHS"},
	} {
		var admitted []string
		for name, caller := range callers {
			if rules.MayAct(action, caller, uuid.Nil, &request) == nil {
				admitted = append(admitted, name)
			}
		}
		assert.ElementsMatch(t, want, admitted, action)
	}
}

func TestWhoMayWithdraw(t *testing.T) {
	t.Parallel()
	owner := director().Posts[0]
	colleague := func(post models.Employee) models.Caller {
		caller := director()
		caller.Party.ID, caller.Posts = post.PartyID, []models.Employee{post}
		return caller
	}
	successor := heldPost(uuid.New(), clinicID, models.EmployeeOwner)
	for _, c := range []struct {
		name   string
		caller models.Caller
		owner  models.Employee
		want   string
	}{
		{"the owner", director(), owner, ""},
		{"another owner, while the named one is there", colleague(successor), owner, notAllowed},
		{"the successor", colleague(successor), dismissed(owner), ""},
		{"a successor who has left too", colleague(dismissed(successor)), dismissed(owner), notAllowed},
		{"the owner of another place", colleague(heldPost(uuid.New(), otherID, models.EmployeeOwner)), dismissed(owner), notAllowed},
		{"a doctor", colleague(heldPost(doctorID, clinicID, models.EmployeeDoctor)), dismissed(owner), notAllowed},
		{"the NHS", official(), owner, ""},
	} {
		assert.Equal(t, c.want, verdict(rules.MayWithdraw(c.caller, soundTerms(), c.owner)), c.name)
	}
}

func TestIfMatch(t *testing.T) {
	t.Parallel()
	for header, matches := range map[string]bool{
		`"7-ab"`: true, `7-ab`: true, `W/"7-ab"`: true, `"6-cd", "7-ab"`: true, `*`: true, `"6-cd"`: false, `"7-a"`: false, `""`: false,
	} {
		assert.Equal(t, matches, rules.VersionMatches(header, "7-ab") == nil, header)
	}
}
