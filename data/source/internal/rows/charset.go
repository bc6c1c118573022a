package rows

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// HeadSize is how many of a file's first bytes show what it is.
const HeadSize = 4 << 10

// IsText reports whether a file that starts with head is text in some encoding.
func IsText(head []byte) bool {
	if wideEncoding(head) != nil {
		return true
	}
	controls := 0
	for _, b := range head {
		if IsControl(rune(b)) {
			controls++
		}
	}
	const bytesPerControl = 20 // random bytes have one in ten; text has next to none
	return controls*bytesPerControl <= len(head)
}

// IsControl reports whether r is a control character that has no use in text.
func IsControl(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a", r) }

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// also by the zeros that digits and separators put in every other byte.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	// Zeros must fill a quarter of the bytes on one side, and be ten times rarer on the other.
	zerosAt := func(side int) bool { return zeros[side] > len(head)/8 && zeros[side] > 10*zeros[1-side] }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// A charset decodes the lines that are not UTF-8. It decides line by line, since
// the first letter beyond ASCII may come anywhere in a large file.
type charset struct {
	codePage *encoding.Decoder // nil until one is named or assumed
	utf8Only bool              // the file or the user says that it is Unicode
	always   bool              // the named code page has proved to be needed
	named    bool              // the user gave an encoding
	warn     func(data.Warning)

	// The first lines that have UTF-8 beyond ASCII, and bytes that are not UTF-8.
	firstUTF8, firstOther Position
}

// newCharset also returns the text, with UTF-16 and UTF-32 turned into UTF-8.
func newCharset(r io.Reader, o Options) (charset, io.Reader, error) {
	c := charset{warn: o.Warn}
	if o.Encoding != "" {
		if err := c.use(o.Encoding); err != nil {
			return c, nil, err
		}
	}
	text := bufio.NewReaderSize(r, HeadSize)
	head, err := text.Peek(HeadSize)
	if err != nil && err != io.EOF {
		return c, nil, err
	}
	if wide := wideEncoding(head); wide != nil {
		return c, wide.NewDecoder().Reader(text), nil
	}
	if mark := []byte("\ufeff"); bytes.HasPrefix(head, mark) {
		c.utf8Only = true
		_, _ = text.Discard(len(mark)) // they are buffered
	}
	return c, text, nil
}

// use adopts the encoding that the user names, by its label on the web or with IANA.
func (c *charset) use(label string) error {
	e, err := htmlindex.Get(label)
	if err != nil {
		e, _ = ianaindex.IANA.Encoding(label) // nil if unknown
	}
	if e == nil {
		return refuse.Errorf("unknown encoding %q: name one such as windows-1252, windows-1254 or shift_jis", label)
	}
	name, _ := htmlindex.Name(e) // empty for the DOS code pages
	c.codePage = e.NewDecoder()
	c.named = true
	c.utf8Only = strings.HasPrefix(name, "utf-")
	return nil
}

// checkUnmixed refuses text that is UTF-8 only in part, since either reading would garble some of it.
func (c *charset) checkUnmixed(at Position, line []byte, valid bool) error {
	if c.named || c.utf8Only {
		return nil
	}
	if c.firstOther.Line == 0 && !valid {
		c.firstOther = at
	}
	if c.firstUTF8.Line == 0 && hasMultibyte(line) {
		c.firstUTF8 = at
	}
	if c.firstOther.Line == 0 || c.firstUTF8.Line == 0 {
		return nil
	}
	return c.firstOther.Errorf("the line has a byte that is not UTF-8, though line %d has UTF-8 letters: "+
		"retype the odd character or, if the file is in a code page, name it with --encoding", c.firstUTF8.Line)
}

// hasMultibyte reports whether text has a well-formed UTF-8 character beyond ASCII.
func hasMultibyte(text []byte) bool {
	for i, b := range text {
		if b >= utf8.RuneSelf {
			if _, size := utf8.DecodeRune(text[i:]); size > 1 {
				return true
			}
		}
	}
	return false
}

// decode returns a line as UTF-8. Once a named code page has been needed, it
// applies to all later lines, even those that could pass for UTF-8.
func (c *charset) decode(at Position, line []byte) (string, error) {
	if bytes.IndexByte(line, 0) >= 0 {
		return "", at.Errorf("the line has a zero byte, so the file is damaged: save or download it again")
	}
	valid := utf8.Valid(line)
	if err := c.checkUnmixed(at, line, valid); err != nil {
		return "", err
	}
	switch {
	case !c.always && valid:
		return string(line), nil
	case c.utf8Only:
		return "", at.Errorf("the line is not UTF-8, as the file is said to be: save the file again as CSV UTF-8")
	case c.codePage == nil:
		c.codePage = charmap.Windows1252.NewDecoder()
		c.warn(warning.EncodingAssumed.Newf("%s is not UTF-8 and was read as windows-1252: "+
			"if names look wrong, give the encoding, such as windows-1254", at.String()))
	}
	c.always = c.named
	decoded, err := c.codePage.Bytes(line)
	if err != nil {
		return "", at.Errorf("%w: give the right encoding, or save the file as CSV UTF-8", err)
	}
	return string(decoded), nil
}
