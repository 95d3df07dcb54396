package deploy

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"
)

// rival returns another deploy to the same target, from a site of its own.
func (f *fixture) rival() *fixture {
	other := *f
	other.Target = newFixture(f.T, f.name, f.Env...).Target
	return &other
}

// pause starts a deploy that stops after its first file. finish lets it go on.
func (f *fixture) pause(ctx context.Context, site files) (finish func() error) {
	f.build(site)
	paused, resume, ended := make(chan struct{}), make(chan struct{}), make(chan error, 1)
	f.Progress = func(done, _ int) {
		if done == 1 {
			close(paused)
			<-resume
		}
	}
	go func() {
		_, err := f.Deploy(ctx)
		ended <- err
	}()
	select {
	case <-paused:
	case err := <-ended:
		f.Fatal(err)
	}
	return func() error {
		close(resume)
		return <-ended
	}
}

type writerFunc func([]byte)

func (w writerFunc) Write(p []byte) (int, error) {
	w(p)
	return len(p), nil
}

func testSecondDeployWaits(f *fixture) {
	other := f.rival()
	other.Keep = -1
	finish := f.pause(f.Context(), first())

	other.DryRun = true
	other.deploy(second(), "*")
	other.DryRun, other.patience = false, 0
	_, err := other.Deploy(f.Context())
	wantError(f.T, err, "another deploy is still writing")

	other.patience, other.Console = time.Minute, writerFunc(func([]byte) { must(f, finish()) })
	other.deploy(nil, "add _k/b.css, update index.html, add ç &%/index.html, remove old/index.html, remove _k/a.css")
	f.holds("_k/b.css index.html logo.png ç &%/index.html")
}

func TestSecondDeployWaits(t *testing.T) { onEachStore(t, testSecondDeployWaits) }

func TestStoppedDeployUnlocks(t *testing.T) {
	onEachStore(t, func(f *fixture) {
		ctx, stop := context.WithCancel(t.Context())
		finish := f.pause(ctx, first())
		stop()
		if err := finish(); !errors.Is(err, context.Canceled) {
			f.Error(err)
		}
		other := f.rival()
		other.patience = 0
		other.deploy(second(), "*")
	})
}

func TestLockOfAKilledDeploy(t *testing.T) {
	f := newS3(t).fixture(t)
	f.now = time.Now().Add(-2 * lockTerm)
	f.write(lockName, "another 1\n")
	f.patience = 0
	f.deploy(files{"a.html": "a"}, "add a.html")

	// One that is still fresh is watched for its term.
	f.now, f.patience, f.store.(*bucket).lock.term = time.Now().Add(time.Hour), time.Minute, 50*time.Millisecond
	f.write(lockName, "another 2\n")
	waited := false
	f.Console = writerFunc(func([]byte) { waited = true })
	if f.deploy(files{"a.html": "b"}, "update a.html"); !waited {
		t.Error("a fresh lock was taken at once")
	}
	f.holds("a.html")
}

func TestLockIsRenewedUntilLost(t *testing.T) {
	f := newS3(t).fixture(t)
	f.store.(*bucket).lock.term = 40 * time.Millisecond
	ctx, release, err := f.lock(t.Context())
	must(t, err)
	for text := f.read(lockName); f.read(lockName) == text; {
		must(t, sleep(ctx, time.Millisecond))
	}
	for ctx.Err() == nil {
		f.write(lockName, "another 1\n")
		time.Sleep(5 * time.Millisecond)
	}
	wantError(t, context.Cause(ctx), "another deploy has taken over")
	if release(); f.read(lockName) != "another 1\n" {
		t.Error("the other deploy's lock was removed")
	}
}

func TestStoresWithoutConditions(t *testing.T) {
	for _, status := range []int{http.StatusNotImplemented, http.StatusBadRequest, http.StatusPreconditionFailed, 0} {
		s := newS3(t)
		s.set(func(w http.ResponseWriter, r *http.Request) bool {
			if r.Header.Get("If-None-Match")+r.Header.Get("If-Match") == "" || status == 0 {
				r.Header.Del("If-None-Match")
				return false
			}
			_, _ = io.Copy(io.Discard, r.Body)
			w.WriteHeader(status)
			return true
		})
		testSecondDeployWaits(s.fixture(t))
	}
}

// testRace has several deploys reach for a free lock at once.
func testRace(f *fixture) {
	var mu sync.Mutex
	var held []*lease
	var all sync.WaitGroup
	for range 8 {
		store := f.rival().store
		all.Go(func() {
			got, err := store.tryLock(f.Context())
			mu.Lock()
			defer mu.Unlock()
			if err != nil {
				f.Error(err)
			} else if got != nil {
				held = append(held, got)
			}
		})
	}
	if all.Wait(); len(held) != 1 {
		f.Errorf("%d deploys hold the lock", len(held))
	}
	for _, l := range held {
		l.release()
	}
	if left := strings.Join(f.list(), " "); left != "" {
		f.Errorf("the target holds %s", left)
	}
}

func TestRaceForTheLock(t *testing.T) { onEachStore(t, testRace) }
