package runtime

import (
	"strconv"
	"strings"
)

// Email is the rule function for an address as the HTML standard defines it. A program may replace it.
var Email func(string) bool = isEmail

// URL is the rule function for an absolute http or https URL. A program may replace it.
var URL func(string) bool = isURL

// UUID is the rule function for 32 hex digits in groups of 8, 4, 4, 4 and 12. A program may replace it.
var UUID func(string) bool = isUUID

// IP is the rule function for an IPv4 or IPv6 address without a zone. A program may replace it.
var IP func(string) bool = isIP

// consistsOf reports whether text is not empty, and has only ASCII letters, digits and the bytes of others.
func consistsOf(text, others string) bool {
	for i := range len(text) {
		if c := text[i]; !isDigit(c) && (c|0x20)-'a' >= 26 && strings.IndexByte(others, c) < 0 {
			return false
		}
	}
	return text != ""
}

func isEmail(text string) bool {
	local, domain, _ := strings.Cut(text, "@")
	return consistsOf(local, ".!#$%&'*+/=?^_`{|}~-") && isDomain(domain, "-")
}

func isDomain(text, others string) bool {
	for label := range strings.SplitSeq(text, ".") {
		if !consistsOf(label, others) || len(label) > 63 || label[0] == '-' || label[len(label)-1] == '-' {
			return false
		}
	}
	return true
}

func isURL(text string) bool {
	scheme, rest, _ := strings.Cut(text, "://")
	if !consistsOf(scheme, "") || (!strings.EqualFold(scheme, "http") && !strings.EqualFold(scheme, "https")) {
		return false
	}
	for i := range len(rest) {
		c := rest[i]
		isBadEscape := c == '%' && (i+2 >= len(rest) || !isHexDigit(rest[i+1]) || !isHexDigit(rest[i+2]))
		if c <= ' ' || c == 0x7f || isBadEscape || strings.IndexByte(`"<>\`, c) >= 0 {
			return false
		}
	}
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		rest = rest[:end]
	}
	return isHostAndPort(rest[strings.IndexByte(rest, '@')+1:])
}

func isHostAndPort(host string) bool {
	if colon := strings.LastIndexByte(host, ':'); colon > strings.LastIndexByte(host, ']') {
		if _, err := strconv.ParseUint(host[colon+1:], 10, 16); err != nil {
			return false
		}
		host = host[:colon]
	}
	if strings.HasPrefix(host, "[") && strings.HasSuffix(host, "]") {
		return isIPv6(host[1 : len(host)-1])
	}
	// Letters outside ASCII count as letters, for international names.
	name := strings.Map(func(r rune) rune {
		if r > 0x7f {
			return 'x'
		}
		return r
	}, strings.TrimSuffix(host, "."))
	if isDigits(name[strings.LastIndexByte(name, '.')+1:]) {
		return isIPv4(host)
	}
	return isDomain(name, "-_")
}

func isUUID(text string) bool {
	for i := range len(text) {
		if isDash := i == 8 || i == 13 || i == 18 || i == 23; isDash != (text[i] == '-') || (!isDash && !isHexDigit(text[i])) {
			return false
		}
	}
	return len(text) == 36
}

func isIP(text string) bool {
	return isIPv4(text) || isIPv6(text)
}

func isIPv4(text string) bool {
	for part := range strings.SplitSeq(text, ".") {
		// A leading zero is octal to some readers.
		if _, err := strconv.ParseUint(part, 10, 8); err != nil || (len(part) > 1 && part[0] == '0') {
			return false
		}
	}
	return strings.Count(text, ".") == 3
}

func isIPv6(text string) bool {
	if last := strings.LastIndexByte(text, ':'); last >= 0 && isIPv4(text[last+1:]) {
		text = text[:last+1] + "0:0"
	}
	head, tail, isShortened := strings.Cut(text, "::")
	groups := 0
	for _, half := range [...]string{head, tail} {
		if half == "" {
			continue
		}
		for group := range strings.SplitSeq(half, ":") {
			if _, err := strconv.ParseUint(group, 16, 16); err != nil || len(group) > 4 {
				return false
			}
			groups++
		}
	}
	return (isShortened && groups < 8) || (!isShortened && groups == 8)
}
