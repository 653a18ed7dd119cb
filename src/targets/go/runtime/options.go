package runtime

import (
	"context"
	"log/slog"
	"net/http"
	"time"
)

// ServerOption configures a handler.
type ServerOption interface {
	applyToServer(*serverConfig)
}

// ClientOption configures a client.
type ClientOption interface {
	applyToClient(*clientConfig)
}

// Option configures a handler or a client.
type Option interface {
	ServerOption
	ClientOption
}

type sharedConfig struct {
	interceptors []Interceptor
	decoding     decodeSettings
}

type serverConfig struct {
	sharedConfig
	validates      bool
	maxBodySize    int64
	maxUploadSize  int64
	maxDecodedSize int64
	maxFormKeys    int
	hooks          map[string]func(context.Context, string) (context.Context, error)
	logger         *slog.Logger
	startDelay     time.Duration
	heartbeat      time.Duration
	stallTimeout   time.Duration
	// grantOrigin adds CORS headers to a response, and reports whether the request's origin is allowed.
	grantOrigin func(response http.Header, r *http.Request) bool
}

type clientConfig struct {
	sharedConfig
	httpClient      *http.Client
	header          http.Header
	maxResponseSize int64
	maxEventSize    int
	paramValues     map[string]func(context.Context) (string, error)
	retries         int
	reconnects      int
	// resumesAll extends reconnection to streams that are not requested by GET.
	resumesAll           bool
	firstDelay, maxDelay time.Duration
}

type sharedOption func(*sharedConfig)

func (apply sharedOption) applyToServer(config *serverConfig) {
	apply(&config.sharedConfig)
}

func (apply sharedOption) applyToClient(config *clientConfig) {
	apply(&config.sharedConfig)
}

// WithInterceptors wraps every call. The first is the outermost.
func WithInterceptors(interceptors ...Interceptor) Option {
	return sharedOption(func(config *sharedConfig) {
		config.interceptors = append(config.interceptors, interceptors...)
	})
}

// WithMaxDepth limits how deeply the values that are read may nest. The default is 128.
func WithMaxDepth(levels int) Option {
	return sharedOption(func(config *sharedConfig) {
		config.decoding.maxDepth = levels
	})
}
