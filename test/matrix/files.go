package main

import (
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"strings"

	"suite/proto"
)

// fileJSON is a file as the cases write it.
type fileJSON struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Content []byte `json:"content"`
}

// attach puts a case's files into the fields of its request.
func attach(request reflect.Value, files map[string]json.RawMessage) {
	for name, text := range files {
		var given []fileJSON
		if err := json.Unmarshal([]byte("["+strings.Trim(string(text), "[]")+"]"), &given); err != nil {
			panic(err)
		}
		for _, each := range given {
			file := proto.File{Name: each.Name, ContentType: each.Type, Reader: bytes.NewReader(each.Content)}
			switch field := request.FieldByName(strings.ToUpper(name[:1]) + name[1:]).Addr().Interface().(type) {
			case *proto.File:
				*field = file
			case **proto.File:
				*field = &file
			case *[]proto.File:
				*field = append(*field, file)
			}
		}
	}
}

// withDownloads gives a result, and after it each file that it holds, read to its end.
func withDownloads(result reflect.Value) []any {
	if file, ok := result.Interface().(proto.File); ok {
		return []any{download(file)}
	}
	parts := []any{result.Interface()}
	if fields := reflect.Indirect(result); fields.Kind() == reflect.Struct {
		for i := range fields.NumField() {
			if file, ok := fields.Field(i).Interface().(proto.File); ok {
				parts = append(parts, download(file))
			}
		}
	}
	return parts
}

func download(file proto.File) any {
	defer file.Close()
	content, err := io.ReadAll(file)
	if err != nil {
		return err.Error()
	}
	return fileJSON{file.Name, file.ContentType, content}
}
