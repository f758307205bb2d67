package media

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go"
	"github.com/aws/smithy-go/logging"
	"gocloud.dev/blob"
	"gocloud.dev/blob/s3blob"
)

// The S3 client would wait for ever on a service that has stopped answering.
const (
	patience              = 10 * time.Second
	slowestBytesPerSecond = 512 << 10
)

var trailerRefusals = []int{http.StatusBadRequest, http.StatusLengthRequired, http.StatusNotImplemented}

// bucket keeps documents in S3 or a service that speaks its protocol.
type bucket struct {
	objects *blob.Bucket
}

func openBucket(ctx context.Context, location string) (backend, error) {
	address, err := url.Parse(location)
	if err != nil || address.User != nil {
		// Say nothing of the URL, which may hold a secret.
		return nil, errors.New("want s3://BUCKET[/PREFIX][?OPTIONS], with credentials in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY")
	}
	objects, err := connect(ctx, address)
	if err != nil {
		return nil, err
	}
	if prefix := strings.Trim(address.Path, "/"); prefix != "" {
		objects = blob.PrefixedBucket(objects, prefix+"/")
	}
	return bucket{objects: objects}, nil
}

// connect has gocloud read the URL's options, and then gives the client our log: its own prints plain lines among the JSON.
func connect(ctx context.Context, address *url.URL) (*blob.Bucket, error) {
	var opener s3blob.URLOpener
	configured, err := opener.OpenBucketURL(ctx, address)
	if err != nil {
		return nil, err
	}
	defer configured.Close()
	var client *s3.Client
	if !configured.As(&client) {
		return nil, errors.New("the S3 driver does not give its client")
	}
	options := client.Options()
	options.Logger = logging.LoggerFunc(func(_ logging.Classification, format string, values ...any) {
		// Its usual warning, at every download, is of a missing checksum, and we check the SHA-256 ourselves.
		slog.Debug("S3 client", "says", fmt.Sprintf(format, values...))
	})
	return s3blob.OpenBucket(ctx, s3.New(options), address.Host, &opener.Options)
}

func (b bucket) write(ctx context.Context, key string, content io.Reader, size int64) error {
	ctx, cancel := context.WithTimeout(ctx, patience+time.Duration(size/slowestBytesPerSecond)*time.Second)
	defer cancel()
	err := b.objects.Upload(ctx, key, content, &blob.WriterOptions{
		ContentType:    "application/octet-stream",
		MaxConcurrency: 1,
	})
	// Stores word their refusal of checksum trailers in many ways, but with these statuses.
	if answer, ok := errors.AsType[*awshttp.ResponseError](err); ok && slices.Contains(trailerRefusals, answer.HTTPStatusCode()) {
		return fmt.Errorf("a store other than Amazon's may need request_checksum_calculation=when_required in its URL: %w", err)
	}
	return err
}

func (b bucket) open(ctx context.Context, key string) (io.ReadCloser, error) {
	ctx, cancel := context.WithCancel(ctx)
	download := &download{cancel: cancel, stalled: time.AfterFunc(patience, cancel)}
	defer download.stalled.Stop()
	var err error
	if download.reader, err = b.objects.NewReader(ctx, key, nil); err != nil {
		defer cancel()
		return nil, b.explain(ctx, err)
	}
	return download, nil
}

// download times each read and not the whole, whose pace is the client's.
type download struct {
	reader  *blob.Reader
	stalled *time.Timer
	cancel  context.CancelFunc
}

func (d *download) Read(into []byte) (int, error) {
	d.stalled.Reset(patience)
	defer d.stalled.Stop()
	return d.reader.Read(into)
}

func (d *download) Close() error {
	defer d.cancel()
	return d.reader.Close()
}

func (b bucket) modTime(ctx context.Context, key string) (time.Time, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	attributes, err := b.objects.Attributes(ctx, key)
	if err != nil {
		return time.Time{}, b.explain(ctx, err)
	}
	return attributes.ModTime, nil
}

func (b bucket) remove(ctx context.Context, key string) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return b.explain(ctx, b.objects.Delete(ctx, key))
}

// explain goes by S3's own code. gocloud's NotFound also covers a missing
// bucket, and any failure whose text has "301" in it, as a key or port may.
func (b bucket) explain(ctx context.Context, err error) error {
	answer, ok := errors.AsType[smithy.APIError](err)
	switch {
	case ok && answer.ErrorCode() == "NoSuchKey":
		return ErrNotFound
	case ok && answer.ErrorCode() == "NotFound" && b.ping(ctx) == nil:
		// An answer to HEAD has no body to say whether key or bucket is missing.
		return ErrNotFound
	}
	return err
}

func (b bucket) walk(ctx context.Context, visit func(string, time.Time) bool) error {
	listing := b.objects.List(nil)
	for {
		object, err := listing.Next(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil || !visit(object.Key, object.ModTime) {
			return err
		}
	}
}

func (b bucket) ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, _, err := b.objects.ListPage(ctx, blob.FirstPageToken, 1, nil)
	return err
}

func (b bucket) close() error {
	return b.objects.Close()
}
