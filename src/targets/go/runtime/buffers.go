package runtime

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"
)

var errTooLarge = errors.New("the body is too large")

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// readAll reads at most limit bytes into a pooled buffer, which the caller releases whatever the error.
// length is what the sender announced, or -1.
func readAll(body io.Reader, length, limit int64) (*bytes.Buffer, error) {
	buffer := buffers.Get().(*bytes.Buffer)
	if length > limit {
		return buffer, errTooLarge
	}
	// An announced length is believed only so far, since it costs the sender nothing.
	buffer.Grow(int(min(max(length, 0), 32<<10)) + bytes.MinRead)
	for int64(buffer.Len()) <= limit {
		if buffer.Available() == 0 {
			enlarge(buffer, length, limit)
		}
		room := buffer.AvailableBuffer()
		size, err := body.Read(room[:min(int64(cap(room)-1), limit-int64(buffer.Len()))+1])
		if buffer.Write(room[:size]); err == io.EOF && int64(buffer.Len()) <= limit {
			return buffer, nil
		} else if err != nil && err != io.EOF {
			return buffer, err
		}
	}
	return buffer, errTooLarge
}

// enlarge takes larger steps than Grow, and stops at what can come. Room that is not used is never touched.
func enlarge(buffer *bytes.Buffer, length, limit int64) {
	size := int64(buffer.Len())
	if length >= size {
		limit = length
	}
	*buffer = *bytes.NewBuffer(append(make([]byte, 0, min(4*size, limit)+1), buffer.Bytes()...))
}

func releaseBuffer(buffer *bytes.Buffer) {
	if buffer.Cap() <= maxPooledSize {
		buffer.Reset()
		buffers.Put(buffer)
	}
}

func formatSize(size int64) string {
	if size > 0 && size%(1<<20) == 0 {
		return fmt.Sprintf("%d MiB (%d bytes)", size>>20, size)
	}
	return fmt.Sprintf("%d bytes", size)
}
