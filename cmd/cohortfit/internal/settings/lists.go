package settings

// A comma parts the items of a list. Much of the world also writes it as the decimal
// mark, and the rest between thousands. Every list of numbers or parameters is split
// here, which refuses a comma that may have been meant as part of a number.

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	// groupedThousands finds 1,000. No list has a number such as 000 after one without a leading zero.
	groupedThousands = regexp.MustCompile(`(^|[^\d.])[1-9]\d{0,2},0\d\d($|\D)`)

	// decimalCommas matches 1,5 and 0,7,0,25. A point or a blank anywhere shows that the commas part a list.
	decimalCommas = regexp.MustCompile(`^([-+]?\d+,\d+([eE][-+]?\d+)?|-?0,\d+(,-?0,\d+)+)$`)

	// numberAfterComma finds an item that is a number, or a span of ages, where a name should be.
	numberAfterComma = regexp.MustCompile(`,\s*\d[\d.eE+-]*\s*($|[,:=])`)
)

// splitList splits at commas, and leaves out blank items. It refuses a list without any other.
func splitList(list string) ([]string, error) {
	var items []string
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	if items == nil {
		return nil, errors.New("the list is empty: give an item, or leave it out")
	}
	return items, nil
}

// splitWholes splits a list of whole numbers, or of ranges of them.
func splitWholes(list string) ([]string, error) {
	if groupedThousands.MatchString(list) {
		return nil, errors.New("a comma parts two numbers: write thousands without one, as 1000")
	}
	return splitList(list)
}

// splitValues splits a list of any numbers.
func splitValues(list string) ([]string, error) {
	if decimalCommas.MatchString(list) || groupedThousands.MatchString(list) {
		first, rest, _ := strings.Cut(list, ",")
		return nil, fmt.Errorf("a comma may be part of a number, or stand between two: "+
			"write a number as 0.25 or 1000, and a list as %s.0,%s", first, rest)
	}
	return strings.Split(list, ","), nil
}

// splitNamed splits a list whose items each begin with a name, such as rho,gamma=0.2:0.8.
func splitNamed(list string) ([]string, error) {
	if numberAfterComma.MatchString(list) {
		return nil, errors.New("a comma begins another name: write a number as 0.25 or 1000, " +
			"bounds as 0.2:0.8, and each name in full")
	}
	return strings.Split(list, ","), nil
}
