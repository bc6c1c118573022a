package cell

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Number is a finite figure as it was written.
type Number struct {
	// Value takes the mark of an ambiguous number as the decimal mark.
	Value float64
	// Mark is the decimal mark that the text shows, '.' or ',', or else 0.
	Mark byte
	// Ambiguous is set where Mark could as well part thousands, as in 1,234.
	Ambiguous bool
	// Percent is set if a percent sign followed. Value is not divided.
	Percent bool
}

// With returns the value, given the decimal mark of the number's table.
func (n Number) With(mark byte) float64 {
	if n.Ambiguous && n.Mark != mark {
		return math.Round(n.Value * 1000)
	}
	return n.Value
}

var (
	// flags matches footnote marks and Eurostat's letters, none of which is a multiplier such as k or m.
	flags   = regexp.MustCompile(`(?: ?(?:[*†‡¹²³]+|\([a-z]{1,3}\)|\[\w{1,3}\]|[bcdefiprsuz]{1,3})| n)+$`)
	written = regexp.MustCompile(`^([-+]?)(?:(\d*)|([1-9]\d{0,2}(?:(?:,\d{2,3})*,\d{3}|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+)))(?:([.,])(\d*))?(e[-+]?\d+)?$`)
)

// ParseNumber reads a number with either decimal mark, any thousands separator, and flags after it.
func ParseNumber(text string) (Number, bool) {
	if n, ok := plainNumber(text); ok {
		return n, true
	}
	text = flags.ReplaceAllString(strings.TrimPrefix(Fold(text), "'"), "")
	text, percent := strings.CutSuffix(text, "%")
	m := written.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return Number{}, false
	}
	sign, whole, grouped, mark, fraction, exponent := m[1], m[2], m[3], m[4], m[5], m[6]
	if mark != "" && strings.Contains(grouped, mark) {
		return Number{}, false
	}
	whole += strings.Map(keepDigit, grouped)
	if mark != "" {
		whole += "." + fraction
	}
	n, ok := plainNumber(sign + whole + exponent)
	n.Percent, n.Ambiguous = percent, n.Ambiguous && !percent
	if mark == "," || strings.Contains(grouped, ".") {
		n.Mark = ','
	} else if strings.Contains(grouped, ",") {
		n.Mark = '.'
	}
	return n, ok
}

func keepDigit(r rune) rune {
	if r < '0' || r > '9' {
		return -1
	}
	return r
}

// plainNumber reads a number as a program writes it.
func plainNumber(text string) (n Number, ok bool) {
	point, exponent := -1, false
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9', c == '-', c == '+':
		case c == '.':
			point, n.Mark = i, '.'
		case c == 'e', c == 'E':
			exponent = true
		default:
			return n, false
		}
	}
	if point > 0 && len(text)-point == 4 && !exponent {
		whole := strings.TrimLeft(text[:point], "+-")
		n.Ambiguous = whole != "" && len(whole) <= 3 && whole[0] != '0'
	}
	var err error
	n.Value, err = strconv.ParseFloat(text, 64)
	return n, err == nil
}

// Shift returns v times 10^places. Moving the exponent of the decimal rounds
// once, where multiplying would round twice.
func Shift(v float64, places int) float64 {
	if places == 0 {
		return v
	}
	text := strconv.AppendFloat(make([]byte, 0, 32), v, 'e', -1, 64)
	e := bytes.IndexByte(text, 'e') + 1
	exponent, _ := strconv.Atoi(string(text[e:]))                                                  // as just written
	v, _ = strconv.ParseFloat(string(strconv.AppendInt(text[:e], int64(exponent+places), 10)), 64) // infinite if too large
	return v
}

// ShortDecimal is a fast path for digits with at most a decimal point. It
// returns their value times 10^places, rounded once, or else false.
func ShortDecimal(text string, places int) (float64, bool) {
	const exactDigits, exactPower = 15, 22 // of a float64
	if text == "" || text == "." || len(text) > exactDigits {
		return 0, false
	}
	var digits int64
	point := false
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9':
			digits = 10*digits + int64(c-'0')
		case c == '.' && !point:
			point, places = true, places-(len(text)-1-i)
		default:
			return 0, false
		}
	}
	if places < 0 {
		return float64(digits) / math.Pow10(-places), -places <= exactPower
	}
	return float64(digits) * math.Pow10(places), places <= exactPower
}
