package world

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/dohovir/dohovir/models"
)

// SignedBody is how the API takes an envelope.
type SignedBody struct {
	Content  []byte `json:"signed_content"`
	Encoding string `json:"signed_content_encoding"`
}

// Signed wraps an envelope for sending.
func Signed(envelope []byte) SignedBody { return SignedBody{Content: envelope, Encoding: "base64"} }

// Reply is an HTTP answer. If none came, Status is 0 and Body says why.
type Reply struct {
	Call   string
	Status int
	Header http.Header
	Body   []byte
	world  *World
}

// Envelope is the JSON of any reply.
type Envelope struct {
	Data   json.RawMessage
	Paging models.Paging
	Urgent struct {
		Documents []struct {
			Type models.DocumentType
			URL  string
		}
	}
	Error struct {
		Type, Message string
		Invalid       []struct{ Entry string }
	}
}

// Call sends a body, as JSON unless it is bytes, to a path or a link. Headers come in pairs of name and value.
func (w *World) Call(token, method, path string, body any, headers ...string) Reply {
	url := path
	if strings.HasPrefix(path, "/") {
		url = w.BaseURL + path
	}
	reply := Reply{Call: method + " " + path, world: w}
	request, err := http.NewRequestWithContext(w.ctx, method, url, bytes.NewReader(w.JSON(body)))
	if err == nil {
		request.Header.Set("Content-Type", "application/json")
		if token != "" {
			request.Header.Set("Authorization", "Bearer "+token)
		}
		for i := 0; i+1 < len(headers); i += 2 {
			request.Header.Set(headers[i], headers[i+1])
		}
		err = reply.fetch(request)
	}
	if err != nil {
		reply.Status, reply.Body = 0, []byte(err.Error())
	}
	return reply
}

func (r *Reply) fetch(request *http.Request) error {
	response, err := r.world.HTTP.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	r.Status, r.Header = response.StatusCode, response.Header
	r.Body, err = io.ReadAll(response.Body)
	return err
}

func (r Reply) String() string { return fmt.Sprintf("%s answered %d %.600s", r.Call, r.Status, r.Body) }

// Succeeded reports a 200, a 201 or a 202.
func (r Reply) Succeeded() bool { return r.Status >= http.StatusOK && r.Status <= http.StatusAccepted }

// OK fails the scenario unless the call succeeded.
func (r Reply) OK() Reply {
	if !r.Succeeded() {
		r.world.Fail(fmt.Errorf("%s", r))
	}
	return r
}

// Envelope decodes the reply.
func (r Reply) Envelope() (envelope Envelope) {
	if err := json.Unmarshal(r.Body, &envelope); err != nil {
		r.world.Fail(fmt.Errorf("%s: %w", r, err))
	}
	return envelope
}

// Data decodes the data of a call that must have succeeded.
func Data[T any](r Reply) (data T) {
	r.world.check(r.Call, json.Unmarshal(r.OK().Envelope().Data, &data))
	return data
}
