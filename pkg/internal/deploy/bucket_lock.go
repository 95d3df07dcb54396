package deploy

import (
	"bytes"
	"context"
	"crypto/md5"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/minio/minio-go/v7"
)

const lockName = ownPrefix + ".lock"

// bucketLock is an object that names the deploy that holds it, and that this deploy keeps
// rewriting. One that has stood still for its term is free to take.
type bucketLock struct {
	*bucket
	term   time.Duration
	owner  string
	writes int // makes each version of ours differ

	seen      string    // the tag of another deploy's version
	seenSince time.Time // when that was written, as near as is known
}

func (b *bucket) tryLock(ctx context.Context) (*lease, error) {
	l := b.lock
	now, err := b.read(ctx, lockName)
	if err != nil {
		return nil, err
	}
	if now.data != nil && !l.isOurs(now) {
		if now.tag != l.seen || l.seenSince.IsZero() {
			l.seen, l.seenSince = now.tag, time.Now().Add(-now.age)
		}
		if time.Since(l.seenSince) < l.term {
			return nil, nil
		}
	}
	taken, err := l.replace(ctx, now)
	if err != nil {
		l.release(ctx) // the write may have come through
	}
	if !taken {
		return nil, err
	}
	return &lease{renew: l.renew, every: l.term / 4, release: func() { l.release(ctx) }}, nil
}

func newBucketLock(b *bucket) *bucketLock {
	return &bucketLock{bucket: b, term: lockTerm, owner: rand.Text()}
}

func (l *bucketLock) isOurs(v version) bool { return bytes.HasPrefix(v.data, []byte(l.owner)) }

// replace writes the lock unless it has changed from a version, and reports whether it is
// then ours. That is read back, since the answer to a write that worked may be lost, and
// since some stores ignore conditions.
func (l *bucketLock) replace(ctx context.Context, old version) (bool, error) {
	conditional := minio.PutObjectOptions{}
	if old.data == nil {
		conditional.SetMatchETagExcept("*")
	} else {
		conditional.SetMatchETag(old.tag)
	}
	refusal, err := l.write(ctx, conditional, http.StatusPreconditionFailed, http.StatusConflict, http.StatusNotFound, http.StatusBadRequest, http.StatusNotImplemented)
	if err != nil {
		return false, err
	}
	now, err := l.read(ctx, lockName)
	if err == nil && refusal != 0 && refusal != http.StatusConflict && now.tag == old.tag {
		// The condition held, so this store refuses conditions as such.
		if _, err = l.write(ctx, minio.PutObjectOptions{}); err == nil {
			now, err = l.read(ctx, lockName)
		}
	}
	return err == nil && l.isOurs(now), err
}

// write returns the status of a refusal that is among those expected, or 0.
func (l *bucketLock) write(ctx context.Context, options minio.PutObjectOptions, expected ...int) (refusal int, err error) {
	l.writes++
	data := fmt.Appendln(nil, l.owner, l.writes)
	sum := md5.Sum(data)
	options.ContentType, options.CacheControl, options.DisableContentSha256 = "text/plain", "no-store", true
	err = l.retry(ctx, "write", lockName, func() (bool, error) {
		_, err := l.client.PutObject(ctx, l.name, l.prefix+lockName, bytes.NewReader(data), int64(len(data)), base64.StdEncoding.EncodeToString(sum[:]), "", options)
		if status := minio.ToErrorResponse(err).StatusCode; slices.Contains(expected, status) {
			refusal, err = status, nil
		}
		return false, err
	})
	return refusal, err
}

func (l *bucketLock) renew(ctx context.Context) error {
	now, err := l.read(ctx, lockName)
	kept := err == nil && l.isOurs(now)
	if kept {
		kept, err = l.replace(ctx, now)
	}
	if err == nil && !kept {
		return fault("another deploy has taken over the target").WithHint("This one stood still for over a minute, or its lock was removed. Run it again once the other has ended.")
	}
	return err
}

// release also works after the deploy was stopped. If it fails, the lock runs out.
func (l *bucketLock) release(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	if now, err := l.read(ctx, lockName); err == nil && l.isOurs(now) {
		_ = l.remove(ctx, lockName)
	}
}
