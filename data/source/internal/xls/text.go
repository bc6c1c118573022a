package xls

import (
	"unicode/utf16"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// The flags that open a string in BIFF8.
const (
	wideFlag     = 0x01 // each character has two bytes of UTF-16, and not just the low one
	phoneticFlag = 0x04 // a guide to its pronunciation follows
	richFlag     = 0x08 // runs of formatting follow
)

const formattingRunSize = 4 // bytes

// text reads a string whose length, in characters, has just been read.
func (b *book) text(r *record, length int) (string, error) {
	if b.version == biff8 {
		return unicodeText(r, length), nil
	}
	var raw []byte
	for len(raw) < length && !r.short {
		raw = append(raw, r.uint8())
	}
	text, ok := decode(raw, b.codePage)
	if !ok {
		return "", refuse.Errorf("%s has text in the unknown code page %d: open it and save it as .xlsx or CSV",
			b.file, b.codePage)
	}
	return text, nil
}

// unicodeText reads a string of BIFF8. Where its characters go on in another
// piece of the record, that piece opens with new flags, and may change their width.
func unicodeText(r *record, length int) string {
	if length == 0 && !r.more() {
		return "" // some writers leave out the flags of an empty string
	}
	flags := r.uint8()
	var trailer int64
	if flags&richFlag != 0 {
		trailer += formattingRunSize * int64(r.uint16())
	}
	if flags&phoneticFlag != 0 {
		trailer += int64(r.uint32())
	}
	var units []uint16
	for len(units) < length && !r.short {
		switch {
		case len(r.fields) == 0:
			flags = r.uint8()
		case flags&wideFlag == 0:
			units = append(units, uint16(r.uint8()))
		case len(r.fields) == 1: // no character may be split
			r.short = true
		default:
			units = append(units, r.uint16())
		}
	}
	r.skip(trailer)
	return string(utf16.Decode(units))
}
