package kep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

const maxRedirects = 3

var (
	errNoAnswer = errors.New("no answer came in time")
	errRedirect = fmt.Errorf("it redirects to another host, or more than %d times", maxRedirects)
)

// checkRedirect keeps a request on the host that a trusted issuer named. These
// addresses are mostly plain HTTP, so a redirect might be anyone's.
func checkRedirect(next *http.Request, earlier []*http.Request) error {
	first := earlier[0].URL
	upgrade := next.URL.Scheme == "https" && next.URL.Host == first.Hostname()
	if len(earlier) > maxRedirects || next.URL.Host != first.Host && !upgrade {
		return errRedirect
	}
	return nil
}

// download gets a file or, given a question, posts it to an OCSP responder.
// Its errors are for operators, and do not repeat the address.
func download(ctx context.Context, client *http.Client, address string, question []byte, timeout time.Duration, maxSize int64) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	method := http.MethodGet
	if question != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(question))
	if err != nil || request.URL.Scheme != "http" && request.URL.Scheme != "https" {
		return nil, errors.New("it is not an HTTP address")
	}
	if question != nil {
		request.Header.Set("Content-Type", "application/ocsp-request")
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, networkFault(err)
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered with status %d", response.StatusCode)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxSize+1))
	switch {
	case err != nil:
		return nil, networkFault(err)
	case int64(len(body)) > maxSize:
		return nil, fmt.Errorf("the answer is larger than %d bytes", maxSize)
	}
	return body, nil
}

func networkFault(err error) error {
	switch {
	case errors.Is(err, errRedirect):
		return errRedirect
	case errors.Is(err, context.DeadlineExceeded):
		return errNoAnswer
	}
	if failed, ok := errors.AsType[*url.Error](err); ok {
		err = failed.Err
	}
	return fmt.Errorf("the connection failed: %w", err)
}
