package runtime

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// EventInfo is what a handler can know about an event besides its payload.
type EventInfo struct {
	// ID is the same in every delivery. With Source, it tells a repeat from a new event.
	ID     string
	Source string
	Type   string
	// Time is when the event was published. It is zero if another program left it out.
	Time time.Time
	// Attempt counts the deliveries to the group, from 1.
	Attempt int
}

type eventInfoKey struct{}

// EventInfoFrom describes the event that a handler was called for. Outside a handler the result is zero.
func EventInfoFrom(ctx context.Context) EventInfo {
	info, _ := ctx.Value(eventInfoKey{}).(EventInfo)
	return info
}

type eventPayload[T any] interface {
	*T
	decodable
	encodable
}

// writeCloudEvent gives the JSON format of CloudEvents 1.0. None of the attributes may need an escape.
func writeCloudEvent(info EventInfo, data []byte) []byte {
	const format = `{"specversion":"1.0","id":"%s","source":"%s","type":"%s","time":"%s","datacontenttype":"application/json","data":%s}`
	return fmt.Appendf(nil, format, info.ID, info.Source, info.Type, info.Time.UTC().Format(time.RFC3339Nano), data)
}

var cloudEventShape = shape{{key: "specversion"}, {key: "id"}, {key: "source"}, {key: "type"}, {key: "time"}, {key: "datacontenttype"}, {key: "data"}}

// readCloudEvent ignores the attributes that it does not know.
func readCloudEvent(event []byte, eventType string) (info EventInfo, data []byte, err error) {
	var version, contentType string
	settings := defaultDecoding
	settings.maxDepth++
	err = decodeMessage(event, nil, settings, func(d *decoder) {
		info, data, version, contentType = EventInfo{}, nil, "", ""
		for d.openStruct(cloudEventShape, 0); d.nextField(); {
			switch d.field {
			case 0:
				decodeString(&version, d)
			case 1:
				decodeString(&info.ID, d)
			case 2:
				decodeString(&info.Source, d)
			case 3:
				decodeString(&info.Type, d)
			case 4:
				decodeTime(&info.Time, d)
			case 5:
				decodeString(&contentType, d)
			case 6:
				start := d.pos
				if d.skip(); !d.stopped {
					data = bytes.Clone(d.data[start:d.pos])
				}
			}
		}
	})
	mediaType, _, _ := strings.Cut(strings.ToLower(contentType), ";")
	mediaType = strings.TrimSpace(mediaType)
	switch {
	case err != nil:
	case version != "1.0":
		err = errors.New(`its specversion is not "1.0"`)
	case info.ID == "" || info.Source == "":
		err = errors.New("it lacks an id or a source")
	case info.Type != eventType:
		err = fmt.Errorf("its type is not %q", eventType)
	case mediaType != "" && !strings.HasSuffix(mediaType, "/json") && !strings.HasSuffix(mediaType, "+json"):
		err = errors.New("its datacontenttype is not JSON")
	case data == nil:
		err = errors.New("it has no data")
	}
	return info, data, err
}

// readEventData decodes a payload and runs its rules.
func readEventData(data []byte, into decodable) error {
	err := decodeMessage(data, nil, defaultDecoding, into.decode)
	if rules, has := into.(validatable); has && err == nil {
		return validateValue(rules, false)
	}
	return err
}
