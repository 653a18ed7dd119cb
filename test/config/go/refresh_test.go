package proto

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

const appFile = "conf/application.yaml"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, name, text string) {
	t.Helper()
	check(t, os.WriteFile(name, []byte(text), 0o600))
}

// inFolder moves to a new folder, whose application.yaml holds text.
func inFolder(t *testing.T, text string) {
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("conf", 0o700))
	write(t, appFile, text)
}

func with(options ...ConfigOption) []ConfigOption {
	return slices.Concat(userFunctions, []ConfigOption{WithConfigArgs(nil)}, options)
}

func same(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Fatalf("got %v, want %s", got, want)
	}
}

func fails(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.As(err, new(*ConfigError)) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
		t.Fatalf("got %v, want %s", err, want)
	}
}

func TestARefreshChangesOnlyDynamicFields(t *testing.T) {
	inFolder(t, "name: a")
	live := must(OpenApp(with()...))
	first := live.Current()
	var heard []string
	stop := live.OnChange(func(c ConfigChange[App]) { heard = append(heard, fmt.Sprint(c.Changed, c.NeedRestart)) })

	write(t, appFile, "name: b\nbeta: true\ntimeout: 5000ms\ndb: {pool_size: 9}\nquotas: {a: 1}\narchive: {pool_size: 1}")
	change := must(live.Refresh(t.Context()))
	now := live.Current()
	same(t, []any{change.Old == first, change.New == now, first.Beta}, "[true true false]")
	same(t, []any{now.Name, now.Beta, now.Db.PoolSize, now.Quotas, now.Archive == nil}, "[a true 9 map[a:1] true]")
	same(t, must(live.Refresh(t.Context())).New == now, "true")
	t.Setenv("SHOP_RATIO", "2")
	must(live.Refresh(t.Context()))
	stop()
	t.Setenv("SHOP_BETA", "off")
	same(t, must(live.Refresh(t.Context())).Changed, "[beta]")
	same(t, heard, "[[beta db.pool_size quotas] [archive banner name] [] [archive banner name ratio]]")
}

func TestAFaultKeepsTheOldValues(t *testing.T) {
	inFolder(t, "beta: true")
	live := must(OpenApp(with()...))
	first := live.Current()
	for text, want := range map[string]string{
		"beta: false\nhosts: [a, \"hunter2": "is not valid YAML",
		"beta: fal":                         "beta (conf/application.yaml:1): must be true or false",
		"\n":                                "has become empty",
		"window: {min: 15, max: 20}":        "window (conf/application.yaml:1): must not end before",
	} {
		write(t, appFile, text)
		_, err := live.Refresh(t.Context())
		fails(t, err, want)
	}
	check(t, os.Remove(appFile))
	_, err := live.Refresh(t.Context())
	fails(t, err, "does not exist any more")

	write(t, appFile, "# nothing")
	veto := errors.New("not now")
	stop := live.Check(func(ConfigChange[App]) error { return veto })
	_, err = live.Refresh(t.Context())
	same(t, []any{errors.Is(err, veto), live.Current() == first}, "[true true]")
	stop()
	same(t, must(live.Refresh(t.Context())).New.Beta, "false")
}

func TestListenersMayPanicAndCallBack(t *testing.T) {
	inFolder(t, "")
	live := must(OpenApp(with()...))
	var heard []time.Duration
	live.OnChange(func(ConfigChange[App]) { panic("on purpose") })
	live.OnChange(func(ConfigChange[App]) {
		t.Setenv("SHOP_TIMEOUT", "2s")
		must(live.Refresh(t.Context()))
	})
	live.OnChange(func(c ConfigChange[App]) { heard = append(heard, c.New.Timeout) })
	t.Setenv("SHOP_TIMEOUT", "1s")
	must(live.Refresh(t.Context()))
	same(t, heard, "[1s 2s]")
}

// counting gives three dynamic keys the same number, which is higher each time.
func counting() ConfigOption {
	var count atomic.Int64
	return WithConfigProvider("counter", func(context.Context) (*Properties, error) {
		p, n := new(Properties), fmt.Sprint(count.Add(1))
		return p, errors.Join(p.Set("timeout", n+"ns"), p.Set("db.pool_size", n), p.Set("quotas.a", n))
	})
}

func TestReadersNeverSeeTwoSnapshotsMixed(t *testing.T) {
	t.Chdir(t.TempDir())
	live := must(OpenApp(with(counting())...))
	var readers, writers sync.WaitGroup
	var done atomic.Bool
	var last int64
	live.OnChange(func(c ConfigChange[App]) {
		if c.New.Db.PoolSize <= last {
			t.Error("changes were told out of order")
		}
		last = c.New.Db.PoolSize
	})
	for range 2 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			for ; !done.Load(); time.Sleep(50 * time.Microsecond) {
				if app := live.Current(); int64(app.Timeout) != app.Db.PoolSize || app.Quotas["a"] != app.Db.PoolSize {
					t.Errorf("a mixed snapshot: %v", app)
				}
			}
		}()
		writers.Add(1)
		go func() {
			defer writers.Done()
			for range 500 {
				must(live.Refresh(t.Context()))
			}
		}()
	}
	writers.Wait()
	done.Store(true)
	readers.Wait()
	same(t, last, "1001")
}

// watch gives the timeouts and the faults that Watch finds, and checks that it ends with the test.
func watch(t *testing.T, live *LiveConfig[App], how ConfigWatch) <-chan string {
	events, ended := make(chan string, 10_000), make(chan struct{})
	live.OnChange(func(c ConfigChange[App]) { events <- c.New.Timeout.String() })
	live.OnError(func(err error) { events <- err.(*ConfigError).Faults[0].Message })
	go func() {
		defer close(ended)
		live.Watch(t.Context(), how)
	}()
	t.Cleanup(func() { <-ended })
	return events
}

func TestWatchFollowsFiles(t *testing.T) {
	inFolder(t, "timeout: 1s")
	live := must(OpenApp(with()...))
	write(t, appFile, "timeout: 2s")
	events := watch(t, live, ConfigWatch{Interval: 5 * time.Millisecond})
	same(t, <-events, "2s")

	for _, timeout := range []string{"3s", "soon", "4s"} {
		write(t, timeout, `{"timeout": "`+timeout+`"}`)
		check(t, os.Symlink("../"+timeout, "conf/next"))
		check(t, os.Rename("conf/next", "conf/application.json"))
		same(t, <-events, strings.Replace(timeout, "soon", "must be a duration, such as 1h30m", 1))
	}
}

func TestWatchPollsAndTellsAFaultOnce(t *testing.T) {
	inFolder(t, "")
	// A call that the end of the watch has abandoned may run beside the next.
	var counter atomic.Int64
	live := must(OpenApp(with(WithConfigProvider("vault", func(context.Context) (*Properties, error) {
		calls := counter.Add(1)
		if calls > 1 && calls < 5 {
			return nil, errors.New("is down")
		}
		p := new(Properties)
		return p, p.Set("timeout", fmt.Sprint(min(calls, 5), "s"))
	}))...))
	events := watch(t, live, ConfigWatch{Interval: time.Hour, Poll: time.Millisecond})
	same(t, []string{<-events, <-events}, "[failed: is down 5s]")
}

func TestARefreshWaitsForASlowWriter(t *testing.T) {
	// Each part of the file is valid, so only the wait keeps a refresh from taking it.
	for range 20 {
		inFolder(t, "quotas:\n  old: 1\n")
		live := must(OpenApp(with()...))
		file := must(os.Create(appFile))
		last := time.Now()
		must(file.WriteString("quotas:\n  first: 1\n"))
		longestPause := make(chan time.Duration)
		go func() {
			var longest time.Duration
			for i := range 25 {
				time.Sleep(10 * time.Millisecond)
				before := time.Now()
				must(fmt.Fprintf(file, "  q%d: 1\n", i))
				longest, last = max(longest, time.Since(last)), before
			}
			longestPause <- longest
		}()
		change, err := live.Refresh(t.Context())
		pause := <-longestPause
		check(t, file.Close())
		// On a busy machine the writer may stall for so long that the file counts as whole.
		if pause < configQuietTime {
			check(t, err)
			same(t, len(change.New.Quotas), "26")
			return
		}
	}
	t.Skip("the machine is too busy for a steady writer")
}
