package api

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

const (
	uploadPath   = "/media/uploads/"
	downloadPath = "/media/documents/"
)

var uploadTypes = map[string]models.DocumentType{
	"statute":             models.DocumentStatute,
	"additional_document": models.DocumentAdditional,
}

// Links makes and checks the signed URLs through which documents move without a token.
type Links struct {
	// BaseURL is the public address, with no trailing slash.
	BaseURL string
	Secret  []byte
	TTL     time.Duration
}

func (l Links) upload(draft models.Draft, name string) string {
	return l.sign(uploadPath+draft.ID.String()+"/"+name, draft.InsertedAt)
}

func (l Links) download(document uuid.UUID, now time.Time) string {
	return l.sign(downloadPath+document.String(), now)
}

func (l Links) sign(path string, now time.Time) string {
	expires := strconv.FormatInt(now.Add(l.TTL).Unix(), 10)
	return l.BaseURL + path + "?expires=" + expires + "&signature=" + l.signature(path, expires)
}

func (l Links) signature(path, expires string) string {
	mac := hmac.New(sha256.New, l.Secret)
	mac.Write([]byte(path + "\n" + expires))
	return hex.EncodeToString(mac.Sum(nil))
}

// check returns the id in a link that we made and that is still good.
func (l Links) check(c *gin.Context, now time.Time) (uuid.UUID, error) {
	expires := c.Query("expires")
	deadline, err := strconv.ParseInt(expires, 10, 64)
	if err != nil || !hmac.Equal([]byte(c.Query("signature")), []byte(l.signature(c.Request.URL.Path, expires))) {
		return uuid.Nil, refusal.Forbidden("The link is not valid")
	}
	if now.Unix() > deadline {
		return uuid.Nil, refusal.Forbidden("The link has expired")
	}
	return uuid.Parse(c.Param("id"))
}

func (a *API) serveLinks(engine *gin.Engine) {
	serve := func(method, path string, handle gin.HandlerFunc) {
		engine.Handle(method, path, allowAnyOrigin, handle)
		engine.OPTIONS(path, allowAnyOrigin, preflight(method))
	}
	serve(http.MethodPut, uploadPath+":id/:name", a.upload)
	serve(http.MethodGet, downloadPath+":id", a.download)
}

// allowAnyOrigin lets a medical system's own page use a link. The link is all the authority there is: no cookie counts.
func allowAnyOrigin(c *gin.Context) {
	c.Header("Access-Control-Allow-Origin", "*")
	c.Header("Access-Control-Expose-Headers", "ETag, Content-Disposition, Retry-After, X-Request-Id")
}

// preflight does not check the link, because a page can read the refusal of a call but not that of its preflight.
func preflight(method string) gin.HandlerFunc {
	return func(c *gin.Context) {
		c.Header("Access-Control-Allow-Methods", method)
		// Echoed, since * does not cover Authorization, which some clients put on every call.
		c.Header("Access-Control-Allow-Headers", c.GetHeader("Access-Control-Request-Headers"))
		c.Header("Access-Control-Max-Age", "3600")
		c.Status(http.StatusNoContent)
	}
}

func (a *API) upload(c *gin.Context) {
	draft, err := a.Links.check(c, a.Service.Now())
	var file models.File
	if err == nil {
		file, err = a.Service.Requests.Upload(c.Request.Context(), draft, uploadTypes[c.Param("name")], limitedBody(c, a.MaxDocument, "document"))
	}
	if err != nil {
		a.fail(c, err)
		return
	}
	c.Header("ETag", `"`+file.MD5+`"`)
	a.respond(c, reply{status: http.StatusOK, data: file})
}

func (a *API) download(c *gin.Context) {
	id, err := a.Links.check(c, a.Service.Now())
	if err != nil {
		a.fail(c, err)
		return
	}
	document, file, err := a.Service.Documents.Open(c.Request.Context(), id)
	if err != nil {
		a.fail(c, err)
		return
	}
	defer file.Close()
	a.sendFile(c, attachment{name: document.FileName(), contentType: "application/octet-stream", write: func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	}})
}
