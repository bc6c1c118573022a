package document

import (
	"math"
	"strconv"
	"strings"
)

// A Cell is a text or a number in a table.
type Cell struct {
	text   string
	value  float64
	digits int // significant digits to show; 0 for text
}

const (
	usualDigits = 4
	allDigits   = -1
)

// Text returns a cell of plain text.
func Text(s string) Cell { return Cell{text: s} }

// Number returns a cell that shows four significant digits, or a dash for NaN.
func Number(v float64) Cell { return Digits(v, usualDigits) }

// Digits is Number with another count of significant digits.
func Digits(v float64, digits int) Cell { return Cell{value: v, digits: digits} }

// Count returns a cell that shows a whole number in full.
func Count(n int) Cell { return Cell{value: float64(n), digits: allDigits} }

// Optional is Number for a value that may be absent.
func Optional(v *float64) Cell {
	if v == nil {
		return Number(math.NaN())
	}
	return Number(*v)
}

// String gives the cell as a reader should see it: 1,235,000 or 1.235 × 10¹².
func (c Cell) String() string {
	mantissa, exponent := c.parts()
	if exponent == "" {
		return mantissa
	}
	return mantissa + " × 10" + superscripts.Replace(exponent)
}

var superscripts = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

// plain is String for a terminal, where a number may be copied into a command.
func (c Cell) plain() string {
	mantissa, exponent := c.parts()
	if exponent == "" {
		return mantissa
	}
	return mantissa + "e" + exponent
}

// parts gives a power of ten only for numbers too long to take in at a glance.
func (c Cell) parts() (mantissa, exponent string) {
	switch {
	case c.digits == 0:
		return c.text, ""
	case math.IsNaN(c.value) || math.IsInf(c.value, 0):
		return "–", ""
	case c.value == 0:
		return "0", "" // whatever its sign
	case c.digits == allDigits:
		return groupThousands(strconv.FormatFloat(c.value, 'f', 0, 64)), ""
	}
	scientific := strconv.FormatFloat(c.value, 'e', c.digits-1, 64)
	mantissa, exponent, _ = strings.Cut(scientific, "e")
	if power, _ := strconv.Atoi(exponent); power < -4 || power > 8 {
		return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), "."), strconv.Itoa(power)
	}
	rounded, _ := strconv.ParseFloat(scientific, 64)
	return groupThousands(strconv.FormatFloat(rounded, 'f', -1, 64)), ""
}

func groupThousands(number string) string {
	end := strings.IndexByte(number+".", '.')
	for i := end - 3; i > 0 && number[i-1] != '-'; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}
