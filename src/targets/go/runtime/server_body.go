package runtime

import (
	"bytes"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"
	"unicode/utf8"
)

const (
	formType      = "application/x-www-form-urlencoded"
	multipartType = "multipart/form-data"
)

// readBody returns a buffer for the caller to release, whatever the error.
func (s *server) readBody(w http.ResponseWriter, r *http.Request) (*bytes.Buffer, error) {
	if r.Body == nil || r.Body == http.NoBody {
		return buffers.Get().(*bytes.Buffer), nil
	}
	body, err := readAll(r.Body, r.ContentLength, s.maxBodySize)
	if err == nil {
		return body, nil
	}
	limit := s.maxBodySize
	var outerLimit *http.MaxBytesError
	if errors.As(err, &outerLimit) {
		limit = outerLimit.Limit
	} else if err != errTooLarge {
		return body, ErrInvalidArgument.Withf("the body could not be read to its end")
	}
	// Tripping a MaxBytesReader makes net/http close the connection gently, so that the caller still gets the answer.
	_, _ = http.MaxBytesReader(w, io.NopCloser(strings.NewReader("!")), 0).Read(make([]byte, 1))
	return body, ErrPayloadTooLarge.Withf("the body is larger than %s, which is the limit", formatSize(limit))
}

func contentTypeOf(r *http.Request) (mediaType string, parameters map[string]string) {
	header := r.Header.Get("Content-Type")
	if header == "" || header == "application/json" {
		return header, nil
	}
	mediaType, parameters, _ = mime.ParseMediaType(header)
	if mediaType == "" {
		return "invalid", nil
	}
	return mediaType, parameters
}

func isJSONType(mediaType string) bool {
	return mediaType == "application/json" || strings.HasSuffix(mediaType, "+json")
}

func looksLikeJSON(body []byte) bool {
	body = bytes.TrimLeft(body, " \t\r\n\ufeff")
	return len(body) > 0 && (body[0] == '{' || body[0] == '[')
}

// parseBody returns a body that is not empty as JSON or as a form.
func (s *server) parseBody(r *http.Request, body []byte) (data []byte, form textNode, err error) {
	lenient := s.decoding.lenient
	mediaType, parameters := contentTypeOf(r)
	if coding := r.Header.Get("Content-Encoding"); coding != "" && !strings.EqualFold(coding, "identity") {
		return nil, nil, ErrUnsupportedMediaType.Withf("the body must have no Content-Encoding")
	}
	if charset := strings.ToLower(parameters["charset"]); charset != "" && charset != "utf-8" && charset != "utf8" && !lenient {
		return nil, nil, ErrUnsupportedMediaType.Withf("the charset in Content-Type must be UTF-8")
	}
	switch {
	case isJSONType(mediaType) || (mediaType == "" && !lenient):
		return body, nil, nil
	case mediaType == multipartType:
		form, err = parseMultipart(body, parameters["boundary"])
	case mediaType == formType && looksLikeJSON(body):
		err = ErrUnsupportedMediaType.Withf("the body is JSON, but is sent as a form; set Content-Type: application/json")
	case mediaType != formType && !lenient:
		err = ErrUnsupportedMediaType.Withf("Content-Type must be application/json, %s or %s", formType, multipartType)
	case looksLikeJSON(body):
		return body, nil, nil
	default:
		form, err = parseForm(string(body), "form")
	}
	return nil, form, err
}

func parseMultipart(body []byte, boundary string) (form textNode, err error) {
	malformed := func(cause string) (textNode, error) {
		return nil, ErrInvalidArgument.Withf("malformed multipart body: %s", cause)
	}
	if boundary == "" {
		return malformed("Content-Type has no boundary")
	}
	// The reader takes a body that is cut off inside a part's headers for complete.
	if !bytes.Contains(body, []byte("--"+boundary+"--")) {
		return malformed("it ends before its last boundary")
	}
	reader := multipart.NewReader(bytes.NewReader(body), boundary)
	var content bytes.Buffer
	for {
		part, err := reader.NextRawPart()
		if err == io.EOF {
			return form, nil
		}
		if content.Reset(); err == nil {
			_, err = content.ReadFrom(part)
		}
		if err != nil {
			return malformed("a part cannot be read")
		}
		if !utf8.ValidString(part.FormName()) {
			return malformed("a part's name is not UTF-8")
		}
		form = append(form, textPair{key: part.FormName(), value: content.String(), kind: partText})
	}
}
