package observability

import (
	"context"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	bookshelf "samples/bookshelf/go"
)

// Metrics counts and times a server's requests. Its labels come from the IDL, so callers cannot add to their values.
func Metrics(registry prometheus.Registerer) bookshelf.Interceptor {
	requests := promauto.With(registry).NewCounterVec(
		prometheus.CounterOpts{Name: "http_requests_total", Help: "Requests that have ended."},
		[]string{"method", "route", "status"})
	seconds := promauto.With(registry).NewHistogramVec(
		prometheus.HistogramOpts{Name: "http_request_duration_seconds", Help: "How long requests took."},
		[]string{"method", "route"})
	return func(ctx context.Context, call *bookshelf.Call, next func(context.Context) error) error {
		start := time.Now()
		err := next(ctx)
		requests.WithLabelValues(call.Method, call.Route, strconv.Itoa(call.Status)).Inc()
		seconds.WithLabelValues(call.Method, call.Route).Observe(time.Since(start).Seconds())
		return err
	}
}
