package runtime

import (
	"context"
	"net/http"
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
