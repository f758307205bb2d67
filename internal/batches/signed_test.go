package batches_test

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/dohovir/dohovir/internal/batches"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func entry(name string, data []byte) testca.ZipEntry { return testca.ZipEntry{Name: name, Data: data} }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func requestsAt(s *apitest.System, status models.RequestStatus, count int) (requests []*world.Request) {
	for range count {
		requests = append(requests, s.NewClinic().NewRequest().Reach(status))
	}
	return requests
}

func offered(t *testing.T, action models.BatchAction, r *world.Request) []byte {
	t.Helper()
	files := r.Provider.World.Official.FilesToSign(action, "edrpou="+r.Provider.EDRPOU)
	require.Len(t, files, 1)
	require.Equal(t, fmt.Sprintf("%s-%s-%s.json", r.Provider.EDRPOU, action, r.ID), files[0].Name)
	return files[0].Data
}

// run sends a file and waits for its report.
func run(t *testing.T, by *world.Person, action models.BatchAction, file []byte, headers ...string) (world.Batch, []world.BatchRow) {
	t.Helper()
	reply := by.SendBatch(action, file, headers...)
	require.Equal(t, http.StatusAccepted, reply.Status, "%s", reply)
	batch := by.AwaitBatch(world.Data[world.Batch](reply).ID)
	require.Equal(t, models.BatchFinished, batch.Status)
	return batch, by.BatchRows(batch.ID)
}

// causes are the rows' errors by their first file, and empty for those that are done.
func causes(rows []world.BatchRow) map[string]string {
	byFile := map[string]string{}
	for _, row := range rows {
		byFile[row.Files[0]] = row.Error.Message
		for _, invalid := range row.Error.Invalid {
			byFile[row.Files[0]] += strings.TrimSuffix(" "+invalid.Entry, " ")
		}
	}
	return byFile
}

const (
	otherPrice  = "Signed content doesn't match with contract request $.nhs_terms.nhs_contract_price"
	overUnknown = "The signature is over no file that waits to be signed. Download the file again and sign it unchanged"
)

func TestSignedBatches(t *testing.T) {
	t.Parallel()
	s := apitest.Start(t)
	official, key := s.Official, s.Official.Key()
	entries := func() int { return s.Count(t, `SELECT count(*) FROM audit_entries`) }

	t.Run("rows succeed or fail alone, and sending them again repeats nothing", func(t *testing.T) {
		r := requestsAt(s, models.RequestInProcess, 8)
		file := func(i int) []byte { return offered(t, models.BatchApprove, r[i]) }
		oem, ansi := must(charmap.CodePage866.NewEncoder().String("Тека/договор.p7s")), must(charmap.Windows1251.NewEncoder().String("тека\\підпис.p7s"))
		sent := s.Zip(
			entry(oem, official.Sign(file(0))),
			entry(ansi, must(key.SignDetached(file(1)))),
			entry(norm.NFD.String("Київ/файл.asics"), must(key.SignASiC("a.json", file(2)))),
			entry("stale.p7s", official.Sign(file(3))),
			entry("stale-detached.p7s", must(key.SignDetached(file(4)))),
			entry("stranger.p7s", s.NHS.NewOfficial("Інший").Sign(file(5))),
			entry("twice (1).p7s", official.Sign(file(6))), entry("twice (2).p7s", official.Sign(file(6))),
			entry("unsigned.json", file(7)),
			entry("lost.p7s", must(key.SignDetached([]byte(`{}`)))), entry("notes.txt", []byte("Підписано")), entry("other.p7s", official.Sign([]byte(`{}`))),
			entry("__MACOSX/._stale.p7s", []byte{0, 5}), entry("Тека/Thumbs.db", []byte{1}), entry(".DS_Store", nil), entry("Тека/", nil),
		)
		for _, stale := range r[3:5] {
			stale.Send(models.ActionUpdate, map[string]int{"nhs_contract_price": 9_900_000}).OK()
		}

		batch, rows := run(t, official, models.BatchApprove, sent)
		assert.Equal(t, models.BatchCounts{Total: 10, Done: 4, Refused: 6}, batch.BatchCounts)
		assert.Equal(t, map[string]string{
			"Тека/договор.p7s": "", "тека/підпис.p7s": "", "Київ/файл.asics": "", "twice (1).p7s": "",
			"stale.p7s": otherPrice, "stale-detached.p7s": otherPrice, "stranger.p7s": "Signer surname does not match with current user last_name $.last_name",
			"lost.p7s": overUnknown, "notes.txt": "Invalid signature: the file is not signed", "other.p7s": "The signed content names no contract request",
		}, causes(rows))
		for i, request := range r {
			assert.Equal(t, slices.Contains([]int{0, 1, 2, 6}, i), request.Details().Status == models.RequestApproved, i)
		}
		assert.Zero(t, s.Count(t, `SELECT count(*) FROM batch_rows WHERE envelope IS NOT NULL`), "files outlive their rows")

		before := entries()
		again, _ := run(t, official, models.BatchApprove, sent)
		assert.Equal(t, models.BatchCounts{Total: 10, Done: 4, Refused: 6, Unchanged: 4}, again.BatchCounts)
		assert.Equal(t, before, entries())

		var retry bytes.Buffer
		require.NoError(t, s.Service.Batches.RefusedFilesToSign(t.Context(), callerOf(t, s, official), batch.ID, &retry))
		retried, _ := run(t, official, models.BatchApprove, s.Zip(s.SignEach(s.Unzip(retry.Bytes()), key)...))
		assert.Equal(t, models.BatchCounts{Total: 3, Done: 3}, retried.BatchCounts)
	})

	t.Run("a signature and a stamp may come in any form, and the provider can countersign", func(t *testing.T) {
		r := requestsAt(s, models.RequestPendingNHSSign, 7)
		file := func(i int) []byte { return offered(t, models.BatchSignNHS, r[i]) }
		signed, lone := official.Sign(file(2)), must(key.SignDetached(file(6)))
		stamp := must(s.Stamp.SignDetached(signed))
		// This one's content is read from its own page, and never offered by a batch.
		single := must(s.Service.Requests.FileToSign(t.Context(), callerOf(t, s, official), models.ActionSignNHS, r[4].ID, "", ""))
		resaved := append(file(5), "\r\n"...)
		batch, rows := run(t, official, models.BatchSignNHS, s.Zip(
			entry("0", s.Sign(s.Stamp, official.Sign(file(0)))),
			entry("1a", must(key.SignDetached(file(1)))), entry("1b", must(s.Stamp.SignDetached(file(1)))),
			entry("2a", signed), entry("2b", stamp),
			entry("3a", must(key.SignASiC("a.json", file(3)))), entry("3b", s.Sign(s.Stamp, file(3))),
			entry("4a", must(key.SignDetached(single))), entry("4b", must(s.Stamp.SignDetached(single))),
			entry("5", resaved), entry("5a", must(key.SignDetached(resaved))), entry("5b", must(s.Stamp.SignDetached(resaved))),
			entry("6", lone),
		))
		assert.Equal(t, map[string]string{
			"0": "", "1a": "", "2a": "", "3a": "", "4a": "", "5a": "",
			"6": "document must contain 1 signature and 1 stamp but contains 1 signature and 0 stamps",
		}, causes(rows))
		assert.Equal(t, models.BatchCounts{Total: 7, Done: 6, Refused: 1}, batch.BatchCounts)
		// Once all is old, the sweep leaves what was sent for the accepted rows, and no more.
		later := core.New(s.Service.Parts)
		later.Documents.Now = func() time.Time { return time.Now().AddDate(1, 0, 0) }
		must(later.Documents.Sweep(t.Context(), func() {}))
		kept := func(data []byte) bool {
			_, err := s.Service.Media.Stat(t.Context(), fmt.Sprintf("%x", sha256.Sum256(data)))
			return !errors.Is(err, media.ErrNotFound) && assert.NoError(t, err)
		}
		assert.Equal(t, []bool{true, true, false}, []bool{kept(signed), kept(stamp), kept(lone)})
		for _, request := range r[:6] {
			request.Do(models.ActionSignMSP).OK()
		}
	})

	t.Run("only what can succeed is offered", func(t *testing.T) {
		r, other := requestsAt(s, models.RequestInProcess, 2), s.NHS.NewOfficial("Підписантенко")
		r[0].Send(models.ActionUpdate, map[string]any{"nhs_contract_price": nil}).OK()
		assert.Empty(t, official.FilesToSign(models.BatchApprove, "id="+r[0].ID.String()))
		assert.Empty(t, official.FilesToSign(models.BatchApprove, "status=NEW&id="+r[1].ID.String()))

		r[1].Send(models.ActionUpdate, map[string]any{"nhs_signer_id": other.Employee.ID}).OK()
		only := "id=" + r[1].Reach(models.RequestPendingNHSSign).ID.String()
		assert.Empty(t, official.FilesToSign(models.BatchSignNHS, only))
		assert.Len(t, other.FilesToSign(models.BatchSignNHS, only), 1)
		assert.Len(t, official.FilesToSign(models.BatchSignNHS, "nhs_signer_id="+other.Employee.ID.String()), 1)
	})

	t.Run("the scope is the single action's, and a batch is its entity's", func(t *testing.T) {
		sent := s.Zip(entry("a.p7s", official.Sign([]byte(`{}`))))
		signs, updates := official.NewToken(time.Hour, models.ScopeRequestSign), official.NewToken(time.Hour, models.ScopeRequestUpdate)
		const missing = "Your scope does not allow to access this resource. Missing allowances: contract_request:sign"
		apitest.Refused(t, s.Call(updates, http.MethodPost, "/api/batches?action=sign_nhs", sent), 403, missing)
		apitest.Refused(t, s.Call(updates, http.MethodGet, "/api/contract_requests/actions/files_to_sign?action=sign_nhs", nil), 403, missing)
		id := world.Data[world.Batch](s.Call(signs, http.MethodPost, "/api/batches?action=sign_nhs", sent)).ID
		path := "/api/batches/" + id.String()
		s.Call(signs, http.MethodGet, path, nil).OK()
		apitest.Refused(t, s.Call(updates, http.MethodGet, path+"/rows", nil), 403, missing)
		apitest.Refused(t, s.NewOrganisation(models.EntityNHS).NewOfficial("Чужий").Call(http.MethodGet, path, nil), 404, "Batch with id="+id.String()+" doesn't exist")
		apitest.Refused(t, s.NHS.NewPerson("NHS").SendBatch(models.BatchApprove, sent), 403, "User is not allowed to perform this action")
		official.AwaitBatch(id)
	})

	t.Run("nothing starts from a zip that cannot be taken", func(t *testing.T) {
		signed := official.Sign([]byte(`{}`))
		sound, many := s.Zip(entry("a.p7s", signed)), []testca.ZipEntry{entry("a.p7s", signed)}
		for i := range batches.MaxRows {
			many = append(many, entry(fmt.Sprint(i), nil))
		}
		before := s.Count(t, `SELECT count(*) FROM batches`)
		for message, refused := range map[string]struct {
			status int
			body   []byte
		}{
			"No signed file":             {422, s.Zip(entry("a.json", []byte(`{}`)))},
			"No signed file was":         {422, []byte("id,issue_city")},
			"No signed file was sent":    {422, nil},
			"The zip is damaged":         {422, sound[:len(sound)/2]},
			"The zip has a password":     {422, rawZip(t, zip.FileHeader{Name: "a", Flags: 1})},
			"The zip unpacks to more":    {413, s.Zip(entry("a", make([]byte, 15<<20)))},
			"The zip unpacks to more th": {413, rawZip(t, zip.FileHeader{Name: "a", UncompressedSize64: 1 << 40})},
			"The batch has more than":    {413, storedZip(t, many)},
		} {
			reply := official.SendBatch(models.BatchApprove, refused.body)
			assert.Equal(t, refused.status, reply.Status, "%s", reply)
			assert.Contains(t, reply.Envelope().Error.Message, message)
		}
		assert.Equal(t, before, s.Count(t, `SELECT count(*) FROM batches`))
	})
}

func callerOf(t *testing.T, s *apitest.System, person *world.Person) models.Caller {
	caller, err := s.API.Authenticator.Authenticate(t.Context(), person.Token())
	require.NoError(t, err)
	return caller
}

func rawZip(t *testing.T, header zip.FileHeader) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	must(archive.CreateRaw(&header))
	require.NoError(t, archive.Close())
	return packed.Bytes()
}

func storedZip(t *testing.T, entries []testca.ZipEntry) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, entry := range entries {
		must(must(archive.CreateHeader(&zip.FileHeader{Name: entry.Name})).Write(entry.Data))
	}
	require.NoError(t, archive.Close())
	return packed.Bytes()
}
