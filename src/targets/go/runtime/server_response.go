package runtime

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"strconv"
)

var jsonContentType = []string{jsonType}

// Below this size net/http works out the length itself.
const unbufferedSize = 2048

func (x *exchange) respond() error {
	// Once it is sealed, the status needs no lock.
	x.seal()
	status, header := x.successStatus(), x.writer.Header()
	if x.route.encode == nil {
		x.writer.WriteHeader(status)
		return nil
	}
	hasBody := status != http.StatusNoContent && status != http.StatusResetContent && status != http.StatusNotModified
	e := newEncoder()
	defer e.release()
	e.lenient = x.server.decoding.lenient || !hasBody
	x.route.encodeResponse(x.call.Response, e)
	if e.file != nil {
		defer e.file.Close()
	}
	body, err := e.finish()
	// A header with a fault must not reach the problem that reports it.
	if e.header.addTo(nil); err != nil || e.header.err != nil {
		return cmp.Or(err, e.header.err)
	}
	e.header.addTo(header)
	switch {
	case !hasBody:
		x.writer.WriteHeader(status)
		return nil
	case e.file != nil:
		x.sendFile(status, e.file)
		return nil
	case header["Content-Type"] == nil:
		header["Content-Type"] = jsonContentType[:1:1]
	}
	if len(body) >= unbufferedSize {
		header["Content-Length"] = []string{strconv.Itoa(len(body))}
	}
	x.writer.WriteHeader(status)
	// A caller that has left cannot be told.
	_, _ = x.writer.Write(body)
	return nil
}

func encodeFile(file File, e *encoder) {
	e.file = &file
}

func (x *exchange) sendFile(status int, file *File) {
	header := x.writer.Header()
	header.Set("Content-Type", cmp.Or(file.ContentType, unknownType))
	header.Set("Content-Disposition", cmp.Or(header.Get("Content-Disposition"), file.disposition()))
	header.Set("X-Content-Type-Options", "nosniff")
	if file.Size > 0 {
		header.Set("Content-Length", strconv.FormatInt(file.Size, 10))
	}
	if x.writer.WriteHeader(status); x.request.Method == http.MethodHead {
		return
	}
	size, err := io.Copy(x.writer, file.content())
	if err == nil && size < file.Size {
		err = fmt.Errorf("the file has %d bytes, not its Size of %d", size, file.Size)
	}
	if err != nil {
		if x.Err() == nil {
			x.server.log(x.request, x.route, err)
		}
		// Only a cut connection tells the caller that the file is not whole.
		panic(http.ErrAbortHandler)
	}
}

// documentEndpoint serves the OpenAPI document.
func documentEndpoint(path, document string) endpoint {
	return endpoint{
		operation: &operation{name: "OpenAPI", method: http.MethodGet, path: path},
		call:      func(context.Context, any) (any, error) { return nil, nil },
		encode:    func(_ any, e *encoder) { e.key(document) },
	}
}
