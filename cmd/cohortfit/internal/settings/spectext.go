package settings

// A spec that is pasted from a web page or a word processor has characters that look like plain ones.

import (
	"bytes"
	"fmt"
	"regexp"
	"unicode"
	"unicode/utf8"
)

// plainSpace maps a no-break or other special space to a blank, and drops one that has no width.
func plainSpace(r rune) rune {
	switch {
	case r == '\u200b', r == '\u2060', r == '\ufeff':
		return -1
	case unicode.Is(unicode.Zs, r):
		return ' '
	}
	return r
}

// textOrSpace matches a string or comment of TOML as a whole, and else one character that is not ASCII.
var textOrSpace = regexp.MustCompile(`(?s)"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|` +
	`"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*|[^[:ascii:]]`)

// respaceSyntax makes the spaces outside strings plain, as TOML knows no others.
func respaceSyntax(text []byte) []byte {
	if !utf8.Valid(text) {
		const noBreakSpace = 0xa0 // in the code pages of Windows
		if plain := bytes.ReplaceAll(text, []byte{noBreakSpace}, []byte{' '}); utf8.Valid(plain) {
			return plain
		}
		return text
	}
	return textOrSpace.ReplaceAllFunc(text, func(found []byte) []byte {
		if found[0] < utf8.RuneSelf {
			return found
		}
		return bytes.Map(plainSpace, found)
	})
}

// firstByte matches how the decoder names a character of several bytes: as if its first were a character.
var firstByte = regexp.MustCompile(`U\+00[C-F][0-9A-F] '.'`)

// nameCharacter puts into the decoder's message the character that is at its line and column, which count from 1.
func nameCharacter(message string, text []byte, line, column int) string {
	for range line - 1 {
		_, text, _ = bytes.Cut(text, []byte("\n"))
	}
	r, size := utf8.DecodeRune(text[min(max(column-1, 0), len(text)):])
	if size <= 1 {
		return message
	}
	return firstByte.ReplaceAllLiteralString(message, fmt.Sprintf("%#U", r))
}
