package runtime

import (
	"context"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"regexp"
	"strings"
)

// privateInURL matches the credentials, and the query.
var privateInURL = regexp.MustCompile(`^([^/]*//)?.*@|[?#].*`)

func shownURL(address string) string {
	if parsed, err := url.Parse(address); err == nil && parsed.Host != "" && !strings.Contains(parsed.Path+parsed.Fragment, "@") {
		return parsed.Scheme + "://" + parsed.Host + parsed.EscapedPath()
	}
	return privateInURL.ReplaceAllString(address, "$1")
}

// remoteLayers fetches the remote sources. names gives the keys that a URL may use.
func (l *configLoad) remoteLayers(names func() *Properties) (layers []*configNode) {
	for _, source := range l.options.remote {
		if source.provide != nil {
			layers = append(layers, l.providedLayer(source))
		} else if address, name, ok := l.expandName(source.name, names, shownURL); ok {
			layers = append(layers, l.urlLayer(address, name))
		}
	}
	return layers
}

func (l *configLoad) failRemote(ctx context.Context, name string, err error) {
	if ctx.Err() != nil && l.ctx.Err() == nil {
		err = fmt.Errorf("did not answer within %s", formatDuration(l.options.timeout))
	}
	l.failSource(name, err)
}

func (l *configLoad) providedLayer(source remoteConfig) *configNode {
	ctx, cancel := context.WithTimeout(l.ctx, l.options.timeout)
	defer cancel()
	var layer *configNode
	// The provider may ignore its context.
	done := make(chan error, 1)
	go func() {
		done <- callUserCode(func() error {
			properties, err := source.provide(ctx)
			layer = properties.layer(source.name)
			return err
		})
	}()
	var err error
	select {
	case err = <-done:
		if err == nil {
			return layer
		}
	case <-ctx.Done():
		err = ctx.Err()
	}
	l.failRemote(ctx, source.name, fmt.Errorf("failed: %w", err))
	return nil
}

func (l *configLoad) urlLayer(address, name string) *configNode {
	ctx, cancel := context.WithTimeout(l.ctx, l.options.timeout)
	defer cancel()
	data, format, err := l.fetch(ctx, address)
	if err != nil {
		l.failRemote(ctx, name, err)
		return nil
	}
	return l.documentLayer(address, name, format, data)
}

func (l *configLoad) fetch(ctx context.Context, address string) (data []byte, format configFormat, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil || request.URL.Scheme != "http" && request.URL.Scheme != "https" {
		return nil, format, errors.New("is not an http or https URL")
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		// The outer error quotes the URL.
		return nil, format, fmt.Errorf("cannot be reached: %w", errors.Unwrap(err))
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, format, fmt.Errorf("answered with the status %d", response.StatusCode)
	}
	if response.ContentLength > maxConfigSize {
		return nil, format, errConfigSize
	}
	// Such as application/json, application/x-yaml, text/x-java-properties and application/problem+json.
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	if mediaType == "text/html" {
		return nil, format, errors.New("answered with a web page")
	}
	if format, err = l.options.formatOf("." + mediaType[strings.LastIndexAny(mediaType, "/+-")+1:]); err != nil {
		if format, err = l.options.formatOf(request.URL.Path); err != nil {
			return nil, format, err
		}
	}
	if data, err = readConfigBytes(response.Body); err != nil && err != errConfigSize {
		err = fmt.Errorf("was cut off: %w", err)
	}
	return data, format, err
}
