package runtime

import (
	"context"
	"net/http"
	"time"
)

type clientOption func(*clientConfig)

func (apply clientOption) applyToClient(config *clientConfig) {
	apply(config)
}

// WithHTTPClient sends the calls through httpClient instead of http.DefaultClient. Its Timeout ends streams too.
func WithHTTPClient(httpClient *http.Client) ClientOption {
	return clientOption(func(config *clientConfig) { config.httpClient = httpClient })
}

// WithHeader adds a header to every call.
func WithHeader(name, value string) ClientOption {
	return clientOption(func(config *clientConfig) { config.header.Add(name, value) })
}

// WithMaxResponseSize limits a response's body, in bytes. The default is 64 MiB.
func WithMaxResponseSize(size int64) ClientOption {
	return clientOption(func(config *clientConfig) { config.maxResponseSize = size })
}

// WithMaxEventSize limits one event of a stream, in bytes. The default is 16 MiB.
func WithMaxEventSize(size int) ClientOption {
	return clientOption(func(config *clientConfig) { config.maxEventSize = size })
}

// WithParamValue sets a parameter whose name starts with "__". Credentials are given without their scheme.
func WithParamValue(name, value string) ClientOption {
	return WithParamFunc(name, func(context.Context) (string, error) { return value, nil })
}

// WithParamFunc asks for the value of such a parameter each time that it is sent.
func WithParamFunc(name string, value func(context.Context) (string, error)) ClientOption {
	return clientOption(func(config *clientConfig) { config.paramValues[name] = value })
}

// WithRetries sends a call up to count more times if no response came, or 408, 429, 502, 503 or 504.
// POST and PATCH are never sent again, and nor is a file.
func WithRetries(count int) ClientOption {
	return clientOption(func(config *clientConfig) { config.retries = count })
}

// WithReconnects sets how often in a row a broken stream with event ids is resumed, whatever its method.
// The default is 5 times, and only for GET.
func WithReconnects(count int) ClientOption {
	return clientOption(func(config *clientConfig) { config.reconnects, config.resumesAll = count, true })
}

// WithBackoff sets the wait before the first retry or reconnection, which then doubles, and the longest wait.
// The defaults are 200 ms and 30 s. A server that asks for a longer one is not tried again.
func WithBackoff(first, longest time.Duration) ClientOption {
	return clientOption(func(config *clientConfig) { config.firstDelay, config.maxDelay = first, longest })
}

type callHeaderKey struct{}

// ContextWithHeader returns a context whose calls send this header, in place of the client's own of that name.
func ContextWithHeader(ctx context.Context, name, value string) context.Context {
	header := callHeaderOf(ctx).Clone()
	if header == nil {
		header = http.Header{}
	}
	header.Set(name, value)
	return context.WithValue(ctx, callHeaderKey{}, header)
}

func callHeaderOf(ctx context.Context) http.Header {
	header, _ := ctx.Value(callHeaderKey{}).(http.Header)
	return header
}
