package store_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
)

func TestSearchIgnoresCaseUnderAnyLocale(t *testing.T) {
	t.Parallel()
	for _, options := range []string{"", "ENCODING 'UTF8' LOCALE 'C'"} {
		url := testenv.DatabaseWith(t, options)
		db, sql := openStore(t, store.Options{URL: url}), storetest.Connect(t, url)
		require.NoError(t, db.Migrate(t.Context()))
		sql.AddContracts(sql.AddContractor(), 1)
		sql.Exec(`UPDATE legal_entities SET name = 'ҐАНОК «Їжачок» Єдність Med'`)
		for filter, want := range map[store.Filter]int{
			{IssueCity: "київ"}: 1, {IssueCity: "КИЇВ"}: 1, {IssueCity: "львів"}: 0,
			{Search: "ґанок їЖАЧОК"}: 1, {Search: "єдність MED"}: 1, {Search: "ґанок білка"}: 0, {Search: "00000001"}: 1,
		} {
			found, err := db.Contracts(t.Context(), store.ContractFilter{Filter: filter}, models.Page{})
			require.NoError(t, err)
			assert.Len(t, found.Items, want, "%q %s%s", options, filter.IssueCity, filter.Search)
		}
	}
}

func TestOnlyANewDatabaseIsRefusedForItsEncoding(t *testing.T) {
	t.Parallel()
	url := testenv.DatabaseWith(t, "ENCODING 'WIN1251' LOCALE 'C'")
	db := openStore(t, store.Options{URL: url})
	assert.ErrorContains(t, db.Migrate(t.Context()), "the database's encoding is WIN1251, and Dohovir needs UTF8")
	assert.ErrorContains(t, db.CheckSchema(t.Context()), "the database is empty")

	storetest.MigrateTo(t, url, 8)
	assert.NoError(t, db.Migrate(t.Context()))
}
