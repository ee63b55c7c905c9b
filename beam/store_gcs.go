package main

import (
	"context"
	"errors"
	"io"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"
	"google.golang.org/api/iterator"
)

// gcsStore is Google Cloud Storage.
type gcsStore struct{ client *storage.Client }

func connectGCS() (store, error) {
	ctx := context.Background() // the client outlives any one call
	client, err := gcsx.NewClient(ctx, storage.ScopeReadWrite)
	if err != nil {
		// With no credentials, public buckets can still be read.
		client, err = gcsx.NewUnauthenticatedClient(ctx)
	}
	return gcsStore{client}, err
}

// object retries every call: each is safe to repeat, as a name only ever gets
// the same bytes.
func (s gcsStore) object(name string) *storage.ObjectHandle {
	const attempts = 8
	bucket, key := splitName(name)
	return s.client.Bucket(bucket).Object(key).Retryer(storage.WithPolicy(storage.RetryAlways), storage.WithMaxAttempts(attempts))
}

func (s gcsStore) list(ctx context.Context, prefix string) (names []string, err error) {
	bucket, key := splitName(prefix)
	query := &storage.Query{Prefix: key}
	if err := query.SetAttrSelection([]string{"Name"}); err != nil {
		return nil, err
	}
	objects := s.client.Bucket(bucket).Objects(ctx, query)
	for {
		object, err := objects.Next()
		if errors.Is(err, iterator.Done) {
			return names, nil
		}
		if err != nil {
			return nil, about(prefix, err)
		}
		names = append(names, "gs://"+bucket+"/"+object.Name)
	}
}

func (s gcsStore) exists(ctx context.Context, name string) (bool, error) {
	_, err := s.object(name).Attrs(ctx)
	if errors.Is(err, storage.ErrObjectNotExist) {
		return false, nil
	}
	return err == nil, about(name, err)
}

func (s gcsStore) open(ctx context.Context, name string) (io.ReadCloser, error) {
	content, err := s.object(name).NewReader(ctx)
	if err != nil {
		return nil, about(name, err)
	}
	return content, nil
}

func (s gcsStore) put(ctx context.Context, name string, content *io.SectionReader) error {
	// Close would publish a part of the content; cancelling abandons it.
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	w := s.object(name).NewWriter(ctx)
	if _, err := io.Copy(w, content); err != nil {
		return about(name, err)
	}
	return about(name, w.Close())
}

func (s gcsStore) remove(ctx context.Context, name string) error {
	err := s.object(name).Delete(ctx)
	if errors.Is(err, storage.ErrObjectNotExist) { // an earlier attempt got through
		return nil
	}
	return about(name, err)
}
