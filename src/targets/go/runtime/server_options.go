package runtime

import (
	"context"
	"log/slog"
	"time"
)

type serverOption func(*serverConfig)

func (apply serverOption) applyToServer(config *serverConfig) {
	apply(config)
}

func newServerConfig(lenient bool, options []ServerOption) serverConfig {
	config := serverConfig{
		validates:     !lenient,
		maxBodySize:   8 << 20,
		maxUploadSize: 64 << 20,
		maxFormKeys:   100_000,
		hooks:         map[string]func(context.Context, string) (context.Context, error){},
		startDelay:    250 * time.Millisecond,
		heartbeat:     15 * time.Second,
		stallTimeout:  30 * time.Second,
	}
	config.decoding = defaultDecoding
	config.decoding.lenient = lenient
	for _, option := range options {
		option.applyToServer(&config)
	}
	return config
}

// WithValidation makes InitRouter run the IDL's rules, as NewHandler does unasked.
func WithValidation() ServerOption {
	return serverOption(func(config *serverConfig) { config.validates = true })
}

// WithoutValidation leaves the IDL's rules to the service. Types and required fields are still checked.
func WithoutValidation() ServerOption {
	return serverOption(func(config *serverConfig) { config.validates = false })
}

// WithMaxBodySize limits a request's body, in bytes. The default is 8 MiB. An rpc's max_body outranks it.
func WithMaxBodySize(size int64) ServerOption {
	return serverOption(func(config *serverConfig) { config.maxBodySize = size })
}

// WithMaxUploadSize is WithMaxBodySize for an rpc with a file. The default is 64 MiB.
func WithMaxUploadSize(size int64) ServerOption {
	return serverOption(func(config *serverConfig) { config.maxUploadSize = size })
}

// WithMaxDecodedSize limits the memory that a decoded request is estimated to take, in bytes. Fields that are left out
// count too. The default is 128 MiB, or 16 times the request's JSON if that is more.
func WithMaxDecodedSize(size int64) ServerOption {
	return serverOption(func(config *serverConfig) { config.maxDecodedSize = size })
}

// WithMaxFormKeys limits the keys of a form, repeats included, and the parts of a multipart body. The default is 100,000.
func WithMaxFormKeys(count int) ServerOption {
	return serverOption(func(config *serverConfig) { config.maxFormKeys = count })
}

// WithParam sets the hook for a parameter whose name starts with "__". It runs before anything else is decoded,
// gets credentials without their scheme, and either refuses the call or returns the context for it.
func WithParam(name string, hook func(ctx context.Context, value string) (context.Context, error)) ServerOption {
	return serverOption(func(config *serverConfig) { config.hooks[name] = hook })
}

// WithMaxFieldErrors limits how many invalid fields are reported. The default is 100.
func WithMaxFieldErrors(count int) ServerOption {
	return serverOption(func(config *serverConfig) { config.decoding.maxFaults = max(count, 1) })
}

// WithLogger sets where panics, and errors that are kept from the caller, are logged. The default is slog.Default().
func WithLogger(logger *slog.Logger) ServerOption {
	return serverOption(func(config *serverConfig) { config.logger = logger })
}

// WithStreamStartDelay sets how long a stream waits for its first event before it sends its headers.
// Until then a failure is an ordinary error response. The default is 250 ms.
func WithStreamStartDelay(delay time.Duration) ServerOption {
	return serverOption(func(config *serverConfig) { config.startDelay = delay })
}

// WithHeartbeat sets after how much silence a stream sends a comment. The default is 15 s, and 0 sends none.
func WithHeartbeat(interval time.Duration) ServerOption {
	return serverOption(func(config *serverConfig) { config.heartbeat = interval })
}

// WithStreamWriteTimeout sets how long a write may stall before its stream is ended. The default is 30 s, and 0 is for ever.
func WithStreamWriteTimeout(timeout time.Duration) ServerOption {
	return serverOption(func(config *serverConfig) { config.stallTimeout = timeout })
}
