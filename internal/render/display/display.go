// Package display spells numbers and text for people to read.
package display

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Number rounds to so many significant digits: 1,235,000 or 1.235 × 10¹².
func Number(v float64, digits int) string {
	mantissa, power := Split(v, digits)
	if power == 0 {
		return mantissa
	}
	return mantissa + " × " + PowerOfTen(power)
}

// Numbers are written out in full from 0.0001 to the hundreds of millions.
// Beyond those powers of ten, a reader would have to count zeros.
const (
	minPlainPower = -4
	maxPlainPower = 8
)

// Split is Number in two parts. The power of ten is zero unless the number is
// too long to take in at a glance. NaN and the infinities give a dash.
func Split(v float64, digits int) (mantissa string, power int) {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return "–", 0
	case v == 0:
		return "0", 0 // whatever its sign
	}

	// Rounding comes first, since it can raise the power. What strconv wrote, it can parse.
	scientific := strconv.FormatFloat(v, 'e', digits-1, 64)
	mantissa, exponent, _ := strings.Cut(scientific, "e")
	power, _ = strconv.Atoi(exponent)
	if minPlainPower <= power && power <= maxPlainPower {
		rounded, _ := strconv.ParseFloat(scientific, 64)
		return GroupThousands(strconv.FormatFloat(rounded, 'f', -1, 64)), 0
	}
	if digits > 1 {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return mantissa, power
}

// Power returns the power of ten of a number's first digit: −2 for 0.05. It is 0 for zero, NaN and the infinities.
func Power(v float64) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return power
}

var superscripts = strings.NewReplacer(
	"-", "⁻",
	"0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴",
	"5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹",
)

// PowerOfTen gives 10⁻⁷ for −7.
func PowerOfTen(power int) string { return "10" + superscripts.Replace(strconv.Itoa(power)) }

// GroupThousands puts commas into a decimal number.
func GroupThousands(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	for i := len(whole) - 3; i > 0 && number[i-1] != '-'; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}

// Count gives "1 step" or "2,000 steps".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return GroupThousands(strconv.Itoa(n)) + " " + noun
}

// List joins words as a sentence would: "a, b and c".
func List(words []string) string {
	switch n := len(words); n {
	case 0:
		return "nothing"
	case 1:
		return words[0]
	default:
		return strings.Join(words[:n-1], ", ") + " and " + words[n-1]
	}
}

// OneLine replaces line breaks and other control characters, which could steer
// a terminal or spoil XML, by spaces.
func OneLine(s string) string {
	blankControl := func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}
	return strings.TrimRight(strings.Map(blankControl, s), " ")
}
