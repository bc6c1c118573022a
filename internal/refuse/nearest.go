package refuse

import (
	"math"
	"strings"
)

// Nearest returns the choice that name most likely meant, whatever the case.
// The earlier choice wins a tie.
func Nearest(name string, choices []string) string {
	typed := strings.ToLower(name)
	nearest, least := "", math.Inf(1)
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		distance := float64(editDistance([]rune(typed), []rune(lower)))
		if len(typed) >= 3 && strings.Contains(lower, typed) {
			// A part of a long name is nearer than two slips in a short one.
			distance = min(distance, 1.5)
		}
		if distance < least {
			nearest, least = choice, distance
		}
	}
	return nearest
}

// editDistance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			substitution := previous[j]
			if a[i] != b[j] {
				substitution++
			}
			row[j+1] = min(substitution, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
