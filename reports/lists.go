package reports

import (
	"fmt"
	"slices"
)

// distinct returns the different values that key takes, in order of appearance.
func distinct[T any, K comparable](list []T, key func(T) K) []K {
	var keys []K
	seen := map[K]bool{}
	for _, item := range list {
		if k := key(item); !seen[k] {
			seen[k] = true
			keys = append(keys, k)
		}
	}
	return keys
}

// positions returns the index of each item in a list that has no repeats.
func positions[T comparable](list []T) map[T]int {
	indexOf := make(map[T]int, len(list))
	for i, item := range list {
		indexOf[item] = i
	}
	return indexOf
}

// where returns the items that pass a test.
func where[T any](list []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return !keep(item) })
}

// firstN returns the first n items, or all if there are fewer.
func firstN[T any](list []T, n int) []T { return list[:min(len(list), n)] }

// reversed returns a copy in the opposite order.
func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

// spaced picks at most n items, evenly from the first to the last. n must be 2 or more.
func spaced[T any](list []T, n int) []T {
	if len(list) <= n {
		return list
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = list[i*(len(list)-1)/(n-1)]
	}
	return picked
}

// labels returns each item as text.
func labels[T fmt.Stringer](list []T) []string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = item.String()
	}
	return texts
}
