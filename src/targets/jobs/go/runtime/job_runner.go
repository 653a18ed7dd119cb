package runtime

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// declaredJob is a cron definition. It has an interval or a pattern.
type declaredJob struct {
	name       string
	every      time.Duration
	pattern    string
	zone       string
	fixedHours bool
	timeout    time.Duration
	run        func(context.Context, time.Time) error
}

// JobRunner runs jobs at their ticks.
type JobRunner struct {
	options    jobOptions
	stopTicks  context.CancelFunc
	cancelRuns context.CancelFunc
	tickers    sync.WaitGroup
	tasks      sync.WaitGroup
	pending    atomic.Int64
	ended      chan struct{}
}

func startJobRunner(jobs []declaredJob, options []JobOption) (*JobRunner, error) {
	schedules := make([]jobSchedule, len(jobs))
	for i, job := range jobs {
		var err error
		if schedules[i], err = scheduleOfJob(job); err != nil {
			return nil, fmt.Errorf("job %s: %w", job.name, err)
		}
	}
	ticks, stopTicks := context.WithCancel(context.Background())
	runs, cancelRuns := context.WithCancel(context.Background())
	r := &JobRunner{stopTicks: stopTicks, cancelRuns: cancelRuns, ended: make(chan struct{})}
	for _, option := range options {
		option(&r.options)
	}
	r.tickers.Add(len(jobs))
	for i, job := range jobs {
		go r.follow(ticks, runs, job, schedules[i])
	}
	go func() {
		r.tickers.Wait()
		r.tasks.Wait()
		close(r.ended)
	}()
	return r, nil
}

// Stop starts no more runs, and waits for those under way. If ctx ends first, it cancels them and returns ctx's
// error; another call then waits for them to return.
func (r *JobRunner) Stop(ctx context.Context) error {
	r.stopTicks()
	defer r.cancelRuns()
	if r.tickers.Wait(); r.pending.Load() == 0 {
		return nil // Even if ctx has ended already.
	}
	select {
	case <-r.ended:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (r *JobRunner) follow(ticks, runs context.Context, job declaredJob, next jobSchedule) {
	defer r.tickers.Done()
	var running atomic.Bool
	for due := next(time.Now()); sleepUntilTick(ticks, due); {
		tick, now := due, time.Now()
		due = next(tick)
		var work func()
		switch {
		case !due.After(now):
			due = next(now)
			work = func() { r.options.report(job.name, tick, ErrJobMissed) }
		case running.Swap(true):
			work = func() { r.options.report(job.name, tick, ErrJobBusy) }
		default:
			work = func() {
				var err error
				// A slow error handler is no reason to skip the next tick.
				defer func() { r.options.report(job.name, tick, err) }()
				defer running.Store(false)
				err = r.runTick(runs, job, tick)
			}
		}
		r.tasks.Add(1)
		r.pending.Add(1)
		go func() {
			defer r.tasks.Done()
			defer r.pending.Add(-1)
			work()
		}()
	}
}

// sleepUntilTick reads the clock at least once a minute, because timers do not notice when it is set.
func sleepUntilTick(ctx context.Context, tick time.Time) bool {
	for ctx.Err() == nil && time.Now().Before(tick) {
		select {
		case <-time.After(min(time.Until(tick), time.Minute)):
		case <-ctx.Done():
		}
	}
	return ctx.Err() == nil
}

func (r *JobRunner) runTick(ctx context.Context, job declaredJob, tick time.Time) error {
	if r.options.lock == nil {
		return job.call(ctx, tick)
	}
	var failure error
	var busy bool
	err := catchJobPanic(func() (err error) {
		busy, err = r.options.lock.Run(ctx, job.name, tick, func(ctx context.Context) { failure = job.call(ctx, tick) })
		return err
	})
	switch {
	case err != nil && failure != nil:
		return fmt.Errorf("%w, and %w: %w", failure, ErrJobLock, err)
	case err != nil:
		return fmt.Errorf("%w: %w", ErrJobLock, err)
	case busy:
		return ErrJobBusy
	}
	return failure
}

func (job declaredJob) call(ctx context.Context, tick time.Time) error {
	if job.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, job.timeout)
		defer cancel()
	}
	return catchJobPanic(func() error { return job.run(ctx, tick) })
}

func catchJobPanic(call func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return call()
}
