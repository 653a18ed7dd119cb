package runtime

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	// configQuietTime is how long a file has to stay the same before a refresh believes it.
	configQuietTime = 100 * time.Millisecond
	maxConfigWaits  = 20
)

// configStamp is what a file looked like when it was read. info is nil if it was not there.
type configStamp struct {
	info fs.FileInfo
	// isFresh says that it could have changed again within the resolution of its time.
	isFresh bool
}

func stampOf(path string) configStamp {
	info, err := os.Stat(path)
	if err != nil {
		return configStamp{}
	}
	return configStamp{info, time.Since(info.ModTime()).Abs() < configQuietTime}
}

func (s configStamp) equals(other configStamp) bool {
	if s.info == nil || other.info == nil {
		return s.info == other.info
	}
	return os.SameFile(s.info, other.info) && s.info.Size() == other.info.Size() &&
		s.info.ModTime().Equal(other.info.ModTime()) && s.info.Mode() == other.info.Mode()
}

// folderLayers reads the files with a stem, in the order of their formats.
func (l *configLoad) folderLayers(stem string) (layers []*configNode) {
	for _, format := range l.options.formats {
		path := filepath.Join(l.options.folder, stem+format.extension)
		if layer := l.fileLayer(path, path, format, l.previous.filled[path]); layer != nil {
			layers = append(layers, layer)
		}
	}
	return layers
}

// fileLayer gives nil if the file is missing or has a fault. Faults call it name.
func (l *configLoad) fileLayer(path, name string, format configFormat, mustExist bool) *configNode {
	data, err := l.readSettled(path)
	var failure *fs.PathError
	switch {
	case err == nil:
		return l.documentLayer(path, name, format, data)
	case !errors.As(err, &failure):
	case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR):
		err = fmt.Errorf("cannot be read: %w", failure.Err)
	case !mustExist:
		return nil
	case l.previous.filled[path]:
		err = errors.New("does not exist any more")
	default:
		err = errors.New("does not exist")
	}
	l.failSource(name, err)
	return nil
}

// readSettled reads a file. In a refresh, it first waits for whoever may be writing it.
func (l *configLoad) readSettled(path string) ([]byte, error) {
	last, isKnown := l.previous.stamps[path]
	for range maxConfigWaits {
		stamp := stampOf(path)
		isSame := stamp.equals(last) && (isKnown || stamp.info == nil)
		if l.isRefresh && (!isSame || last.isFresh && stamp.isFresh) {
			select {
			case <-l.ctx.Done():
				return nil, l.ctx.Err()
			case <-time.After(configQuietTime):
			}
			stamp.isFresh = false
		}
		l.stamps[path] = stamp
		data, err := readConfigFile(path)
		if !l.isRefresh || stamp.equals(stampOf(path)) {
			return data, err
		}
		last.isFresh, isKnown = true, false
	}
	return nil, errors.New("keeps changing")
}

func readConfigFile(path string) ([]byte, error) {
	// Opening a pipe could wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readConfigBytes(file)
}

var errConfigSize = errors.New("is larger than 8 MiB, which is the limit")

func readConfigBytes(source io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(source, maxConfigSize+1))
	if len(data) > maxConfigSize {
		return nil, errConfigSize
	}
	return data, err
}

// documentLayer parses a file or an answer, which id stands for from one load to the next.
func (l *configLoad) documentLayer(id, name string, format configFormat, data []byte) *configNode {
	text, _, err := decodeConfigText(data)
	l.filled[id] = err != nil || strings.TrimSpace(text) != ""
	if !l.filled[id] && l.previous.filled[id] {
		l.failSource(name, errors.New("has become empty; leave a comment or {} in it if that is meant"))
		return nil
	}
	var faults configFaults
	layer, err := format.parse(name, data, &faults)
	if err != nil {
		l.failSource(name, err)
		return nil
	}
	l.faults = append(l.faults, faults...)
	return layer
}
