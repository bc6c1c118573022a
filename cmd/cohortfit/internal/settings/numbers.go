package settings

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// maxExactWhole is the size up to which a float64 holds every whole number.
const maxExactWhole = 1 << 53

// pointedThousand matches 20.000, which is twenty thousand to those who write a decimal comma.
var pointedThousand = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)

// parseNumber reads a finite number.
func parseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a finite number: write it as 0.25 or 3e6", text)
	}
	return v, nil
}

func parseNumbers(texts []string) ([]float64, error) {
	var values []float64
	for _, text := range texts {
		v, err := parseNumber(text)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}

// Whole reads a decimal whole number from least to most, which may be written
// as 3e6 or 3_000_000.
func Whole(text string, least, most int) (int, error) {
	digits := strings.ReplaceAll(strings.TrimSpace(text), "_", "")
	n, err := strconv.Atoi(digits)
	if err != nil {
		v, err := parseNumber(digits)
		switch {
		case err != nil || v != math.Trunc(v) || pointedThousand.MatchString(digits):
			return 0, fmt.Errorf("%q is not a whole number: write it as 5000 or 3e6", text)
		case v > maxExactWhole:
			return 0, fmt.Errorf("%s is too large: give %d or less", text, min(most, maxExactWhole))
		case v < -maxExactWhole:
			return 0, fmt.Errorf("%s is too small: give %d or more", text, least)
		}
		n = int(v)
	}
	switch {
	case n < least:
		return 0, fmt.Errorf("%d is too small: give %d or more", n, least)
	case n > most:
		return 0, fmt.Errorf("%d is too large: give %d or less", n, most)
	}
	return n, nil
}
