// Package observability adds Prometheus metrics and OpenTelemetry traces to the bookshelf example.
package observability

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/otel/trace"

	bookshelf "samples/bookshelf/go"
)

// NewHandler serves the API, and its metrics at /metrics. The other interceptors are measured with the handler.
func NewHandler(service bookshelf.BookshelfService, tracer trace.Tracer, others ...bookshelf.Interceptor) http.Handler {
	registry := prometheus.NewRegistry()
	interceptors := append([]bookshelf.Interceptor{Metrics(registry), ServerSpans(tracer)}, others...)
	mux := http.NewServeMux()
	mux.Handle("/", bookshelf.NewHandler(service, bookshelf.WithInterceptors(interceptors...)))
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	return mux
}

// NewClient makes a client whose calls are traced.
func NewClient(baseURL string, tracer trace.Tracer) bookshelf.BookshelfService {
	return bookshelf.NewClient(baseURL, bookshelf.WithInterceptors(ClientSpans(tracer)))
}
