package runtime

import (
	"context"
	"log/slog"
	"time"
)

// ConfigWatch says when Watch refreshes.
type ConfigWatch struct {
	// Interval is how often the files are looked at. The default is 1 s.
	Interval time.Duration
	// Poll, if it is set, is how often to refresh whatever the files do, which remote sources need.
	Poll time.Duration
}

// Watch refreshes when a file changes, and at each poll. It returns when ctx ends, so run it in a goroutine.
func (c *LiveConfig[T]) Watch(ctx context.Context, watch ConfigWatch) {
	if watch.Interval <= 0 {
		watch.Interval = time.Second
	}
	// Tick gives a channel that is never ready for a Poll that is not set.
	looks, polls := time.Tick(watch.Interval), time.Tick(watch.Poll)
	// A change of a file is tried again until it is taken.
	isPending, lastFault := false, ""
	for {
		select {
		case <-ctx.Done():
			return
		case <-polls:
		case <-looks:
			if isPending = isPending || c.loaded.Load().sources.haveChanged(); !isPending {
				continue
			}
		}
		switch _, err := c.Refresh(ctx); {
		case err == nil:
			isPending, lastFault = false, ""
		case ctx.Err() == nil && err.Error() != lastFault:
			if lastFault = err.Error(); !c.errorListeners.tell(err) {
				slog.Error("configuration: the old values stay, as " + lastFault)
			}
		}
	}
}

func (s configSources) haveChanged() bool {
	for path, stamp := range s.stamps {
		if stamp.isFresh || !stamp.equals(stampOf(path)) {
			return true
		}
	}
	return false
}
