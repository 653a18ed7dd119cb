package runtime

import (
	"net/url"
	"strings"
)

// parseMediaType reads a header such as Content-Type: its value in lower case, and its parameters. Unlike package mime,
// and like the other targets, it takes a value that lacks the quotes it needs, and passes over what it cannot read.
func parseMediaType(header string) (mediaType string, parameters map[string]string) {
	mediaType, rest, found := strings.Cut(header, ";")
	// A comma is what joins the repeats of a header.
	mediaType, _, _ = strings.Cut(mediaType, ",")
	if found {
		parameters = map[string]string{}
	}
	for found {
		if end := strings.IndexAny(rest, ";="); end >= 0 && rest[end] == '=' {
			name := lowerASCII(strings.Trim(rest[:end], " \t"))
			parameters[name], rest = cutParameterValue(strings.TrimLeft(rest[end+1:], " \t"))
		}
		_, rest, found = strings.Cut(rest, ";")
	}
	return lowerASCII(strings.Trim(mediaType, " \t")), parameters
}

// Browsers do not escape the backslashes of a Windows path.
var parameterUnescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

func cutParameterValue(text string) (value, rest string) {
	for at := 1; at < len(text) && text[0] == '"'; at++ {
		if text[at] == '"' {
			return parameterUnescaper.Replace(text[1:at]), text[at+1:]
		} else if text[at] == '\\' {
			at++
		}
	}
	value, _, _ = strings.Cut(text, ";")
	return strings.TrimRight(value, " \t"), text[len(value):]
}

// parameterOf prefers the form of RFC 8187, such as filename*=utf-8'en'a%20b, if that can be read.
func parameterOf(parameters map[string]string, name string) string {
	charset, rest, _ := strings.Cut(parameters[name+"*"], "'")
	_, escaped, _ := strings.Cut(rest, "'")
	value, _ := url.PathUnescape(escaped)
	if charset = lowerASCII(charset); value != "" && (charset == "utf-8" || charset == "us-ascii") {
		return value
	}
	return parameters[name]
}

// lowerASCII leaves other letters alone, some of which strings.ToLower turns into ASCII.
func lowerASCII(text string) string {
	lower := []byte(text)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return string(lower)
}
