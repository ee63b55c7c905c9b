//nolint:staticcheck // package manager is deprecated, but Beam requires it and its successor is not yet stable
package main

import (
	"context"
	"errors"
	"io"
	"net/url"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	awsconfig "github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/feature/s3/manager"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
)

// s3Store is Amazon S3, or the server that AWS_ENDPOINT_URL names.
type s3Store struct {
	client   *s3.Client
	maxParts int32 // of one object
}

func connectS3() (store, error) {
	settings, err := awsconfig.LoadDefaultConfig(context.Background())
	if err != nil {
		return nil, err
	}
	client := s3.NewFromConfig(settings, func(o *s3.Options) {
		o.DisableLogOutputChecksumValidationSkipped = true
		// A host such as minio or localhost has no subdomain for each bucket.
		endpoint, err := url.Parse(aws.ToString(o.BaseEndpoint))
		o.UsePathStyle = err == nil && endpoint.Host != "" && !strings.Contains(endpoint.Hostname(), ".")
	})
	return s3Store{client, manager.MaxUploadParts}, nil
}

func (s s3Store) list(ctx context.Context, prefix string) (names []string, err error) {
	bucket, key := splitName(prefix)
	pages := s3.NewListObjectsV2Paginator(s.client, &s3.ListObjectsV2Input{Bucket: &bucket, Prefix: &key})
	for pages.HasMorePages() {
		page, err := pages.NextPage(ctx)
		if err != nil {
			return nil, about(prefix, err)
		}
		for _, object := range page.Contents {
			names = append(names, "s3://"+bucket+"/"+aws.ToString(object.Key))
		}
	}
	return names, nil
}

func (s s3Store) exists(ctx context.Context, name string) (bool, error) {
	bucket, key := splitName(name)
	_, err := s.client.HeadObject(ctx, &s3.HeadObjectInput{Bucket: &bucket, Key: &key})
	if _, missing := errors.AsType[*types.NotFound](err); missing {
		return false, nil
	}
	return err == nil, about(name, err)
}

func (s s3Store) open(ctx context.Context, name string) (io.ReadCloser, error) {
	bucket, key := splitName(name)
	object, err := s.client.GetObject(ctx, &s3.GetObjectInput{Bucket: &bucket, Key: &key})
	if err != nil {
		return nil, about(name, err)
	}
	return object.Body, nil
}

// put hands over content that can seek, from which the uploader learns the size
// and makes the parts large enough. A stream would get parts of 5 MiB, and so end
// at 48.8 GiB.
func (s s3Store) put(ctx context.Context, name string, content *io.SectionReader) error {
	bucket, key := splitName(name)
	uploader := manager.NewUploader(s.client, func(u *manager.Uploader) {
		u.MaxUploadParts = s.maxParts
		u.LeavePartsOnError = true // it would remove them with ctx, which may be cancelled
	})
	_, err := uploader.Upload(ctx, &s3.PutObjectInput{Bucket: &bucket, Key: &key, Body: content})
	if begun, ok := errors.AsType[manager.MultiUploadFailure](err); ok {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
		defer cancel()
		_, abortErr := s.client.AbortMultipartUpload(ctx, &s3.AbortMultipartUploadInput{Bucket: &bucket, Key: &key, UploadId: new(begun.UploadID())})
		err = errors.Join(err, abortErr)
	}
	return about(name, err)
}

func (s s3Store) remove(ctx context.Context, name string) error {
	bucket, key := splitName(name)
	_, err := s.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: &bucket, Key: &key})
	return about(name, err)
}
