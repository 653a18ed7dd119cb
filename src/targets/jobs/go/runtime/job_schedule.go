package runtime

import (
	"time"

	"github.com/robfig/cron/v3"
)

// jobSchedule gives the first tick after a time, in UTC.
type jobSchedule func(after time.Time) time.Time

func scheduleOfJob(job declaredJob) (jobSchedule, error) {
	if every := int64(job.every / time.Second); every > 0 {
		return func(after time.Time) time.Time { return time.Unix((after.Unix()/every+1)*every, 0).UTC() }, nil
	}
	zone, err := time.LoadLocation(job.zone)
	if err != nil {
		return nil, err
	}
	pattern, err := cron.NewParser(cron.Second | cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow).Parse(job.pattern)
	if err != nil {
		return nil, err
	}
	calendar := jobCalendar{pattern, zone, job.fixedHours}
	return func(after time.Time) time.Time { return time.Unix(calendar.next(after.Unix()), 0).UTC() }, nil
}

// jobCalendar counts in seconds since 1970. The library sees only readings of the wall clock, as if they were UTC,
// because libraries differ in what they do when the clocks change.
type jobCalendar struct {
	pattern    cron.Schedule
	zone       *time.Location
	fixedHours bool
}

const jobDay = 24 * 60 * 60

func (c jobCalendar) next(after int64) int64 {
	offset := c.offsetAt(after)
	for {
		tick := c.nextReading(after+offset) - offset
		if change, found := c.firstChange(after, tick, offset); found {
			shift := c.offsetAt(change) - offset
			if c.fixedHours && tick < change+shift {
				return change // The clocks skip the reading.
			}
			after, offset = change-1, offset+shift
		} else if c.fixedHours && c.isRepeat(tick, offset) {
			after = tick
		} else {
			return tick
		}
	}
}

func (c jobCalendar) nextReading(after int64) int64 {
	// The library looks five years ahead, and a 29 February can be eight away.
	for ; ; after += 4 * 365 * jobDay {
		if next := c.pattern.Next(time.Unix(after, 0).UTC()); !next.IsZero() {
			return next.Unix()
		}
	}
}

// firstChange finds the first second after one time, and up to another, that has another offset.
func (c jobCalendar) firstChange(after, until, offset int64) (int64, bool) {
	for low := after; low < until; low += jobDay {
		high := min(low+jobDay, until)
		if c.offsetAt(high) == offset {
			continue
		}
		for high-low > 1 {
			if middle := (low + high) / 2; c.offsetAt(middle) == offset {
				low = middle
			} else {
				high = middle
			}
		}
		return high, true
	}
	return 0, false
}

// isRepeat says whether the clocks have shown this reading before.
func (c jobCalendar) isRepeat(at, offset int64) bool {
	earlier := c.offsetAt(at - jobDay)
	return earlier > offset && c.offsetAt(at-(earlier-offset)) == earlier
}

func (c jobCalendar) offsetAt(at int64) int64 {
	_, offset := time.Unix(at, 0).In(c.zone).Zone()
	return int64(offset)
}
