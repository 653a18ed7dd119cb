package runtime

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"mime/multipart"
	"os"
	"strings"
	"unicode/utf8"
)

// readUpload reads a multipart body, or one that is a file, into text.
func (x *exchange) readUpload(text *requestText, source io.Reader, parameters map[string]string) error {
	header := x.request.Header
	name := fileNameOf(joinedValue(header["Content-Disposition"]))
	body := bufio.NewReader(source)
	// An empty file is still a file if it has a name.
	if _, err := body.Peek(1); err == io.EOF && (!x.route.bodyIsFile || name == "") {
		return nil
	}
	store := &spool{room: 1 << 20}
	if !x.route.hasFiles {
		store.room = 1 << 62
	}
	x.cleanups = append(x.cleanups, store.remove)
	if !x.route.bodyIsFile {
		if err := x.checkContentType(multipartType, parameters); err != nil {
			return err
		}
		return readParts(&text.form, body, parameters["boundary"], store, x.server.maxFormKeys)
	}
	if err := x.checkEncoding(); err != nil {
		return err
	}
	pair, err := store.keep(body, name, joinedValue(header["Content-Type"]))
	text.setFile(pair.file)
	return err
}

// Browsers escape these in the names of parts and files.
var partNameUnescaper = strings.NewReplacer("%22", `"`, "%0D", "\r", "%0A", "\n")

func readParts(form *textNode, body io.Reader, boundary string, store *spool, maxParts int) error {
	if boundary == "" {
		return ErrInvalidArgument.Withf("malformed multipart body: Content-Type has no boundary")
	}
	// The reader takes a body that is cut off inside a part's headers for complete.
	end := &finder{needle: []byte("\n--" + boundary + "--"), window: []byte("\n")}
	reader := multipart.NewReader(io.TeeReader(body, end), boundary)
	for {
		part, err := reader.NextRawPart()
		if err == io.EOF && end.found {
			return nil
		} else if err != nil {
			return err
		} else if len(*form) >= maxParts {
			return tooManyKeys(maxParts)
		}
		disposition := part.Header.Get("Content-Disposition")
		kind, parameters := parseMediaType(disposition)
		if kind != "form-data" {
			continue
		}
		name := strings.ReplaceAll(fileNameOf(disposition), "%22", `"`)
		pair, err := store.keep(part, name, part.Header.Get("Content-Type"))
		if err != nil {
			return err
		}
		if pair.key = partNameUnescaper.Replace(parameterOf(parameters, "name")); !utf8.ValidString(pair.key) {
			return ErrInvalidArgument.Withf("malformed multipart body: a part's name is not UTF-8")
		}
		// This is a file input that was left blank.
		if name == "" && pair.value == "" {
			pair.file = nil
		}
		*form = append(*form, pair)
	}
}

// finder notes whether its needle is among what is written to it.
type finder struct {
	needle, window []byte
	found          bool
}

func (f *finder) Write(chunk []byte) (int, error) {
	f.window = append(f.window, chunk...)
	f.found = f.found || bytes.Contains(f.window, f.needle)
	f.window = f.window[:copy(f.window, f.window[max(0, len(f.window)-len(f.needle)):])]
	return len(chunk), nil
}

// spool keeps the parts of one request: in memory while there is room, and then in one temporary file.
type spool struct {
	room int64
	disk *os.File
	size int64
}

// storageError is the server's fault, not the caller's.
type storageError struct{ error }

func (s *spool) keep(content io.Reader, name, contentType string) (textPair, error) {
	var start strings.Builder
	size, err := io.CopyBuffer(&start, io.LimitReader(content, s.room+1), make([]byte, 512))
	file := &File{Name: name, ContentType: cmp.Or(contentType, unknownType), Size: size, Reader: strings.NewReader(start.String())}
	if err == nil && size > s.room {
		offset := s.size
		file.Size, err = io.Copy(s, io.MultiReader(strings.NewReader(start.String()), content))
		file.Reader = io.NewSectionReader(s.disk, offset, file.Size)
	}
	s.room = max(0, s.room-size)
	return textPair{value: start.String(), kind: partText, file: file}, err
}

func (s *spool) Write(chunk []byte) (n int, err error) {
	if s.disk == nil {
		if s.disk, err = os.CreateTemp("", "upload-"); err != nil {
			return 0, storageError{err}
		}
		// Where an open file can be removed, not even a crash leaves it behind.
		_ = os.Remove(s.disk.Name())
	}
	if n, err = s.disk.Write(chunk); err != nil {
		return n, storageError{err}
	}
	s.size += int64(n)
	return n, nil
}

func (s *spool) remove() {
	if s.disk != nil {
		_ = s.disk.Close()
		_ = os.Remove(s.disk.Name())
	}
}
