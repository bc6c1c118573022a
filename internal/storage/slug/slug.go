// Package slug makes names for files, folders and anchors out of the names that users choose.
//
// A slug keeps only letters and digits, so "tau+20%" and "tau-20%" have the same
// one. Names that share a folder or a page therefore go through [Distinct].
package slug

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

const (
	// MaxName is the most characters in a name that a user gives.
	MaxName = 100

	// maxBytes is the 255 that file systems allow a name, less an extension and the marks of a temporary file.
	maxBytes = 231
)

// device matches the names that Windows reserves, whatever their extension.
var device = regexp.MustCompile(`^(con|prn|aux|nul|(com|lpt)\d)$`)

// CheckName refuses a name that is too long. kind is a noun such as "scenario".
// It is for where a name is given: one that is already stored may have any length.
func CheckName(kind, name string) error {
	length := utf8.RuneCountInString(name)
	if length > MaxName {
		return refuse.Errorf("the name of the %s %.20q… has %d characters: shorten it to %d or fewer",
			kind, name, length, MaxName)
	}
	return nil
}

// Of joins the letters and digits of words with hyphens, in lower case.
func Of(words ...string) string {
	isSeparator := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}
	text := strings.ToLower(strings.Join(words, " "))
	return strings.Join(strings.FieldsFunc(text, isSeparator), "-")
}

// Distinct returns a slug for each name. Every file system takes them all, and tells them apart.
//
// A name has the slug that Of gives, unless that is unfit for a file, or another
// name has it too. It then gains its own checksum, so that the order of the names
// does not decide which file is whose. A name that is spelled as the shared slug
// keeps it. Only the repeats of one name are numbered in order, from 2.
func Distinct(names []string) []string {
	users := map[string]int{} // of each folded slug
	seen := map[string]bool{}
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			users[fold(Of(name))]++
		}
	}
	slugs := make([]string, len(names))
	for i, name := range names {
		slugs[i] = Of(name)
		folded := fold(slugs[i])
		isUnfit := folded == "" || len(slugs[i]) > maxBytes || device.MatchString(folded)
		if isUnfit || users[folded] > 1 && name != folded {
			slugs[i] = extended(slugs[i], fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(name))))
		}
	}
	numberRepeats(slugs)
	return slugs
}

// numberRepeats gives each slug that has come before the first number that makes it new.
func numberRepeats(slugs []string) {
	taken := map[string]bool{}
	var repeats []int
	for i, slug := range slugs {
		if taken[fold(slug)] {
			repeats = append(repeats, i)
		}
		taken[fold(slug)] = true
	}
	for _, i := range repeats {
		stem := slugs[i]
		for n := 2; taken[fold(slugs[i])]; n++ {
			slugs[i] = extended(stem, fmt.Sprint(n))
		}
		taken[fold(slugs[i])] = true
	}
}

// extended adds a last word to a slug, which it cuts to make room.
func extended(slug, word string) string {
	room := maxBytes - len("-"+word)
	return Of(slug[:min(len(slug), room)], word) // which also drops a character that was cut in two
}

// fold removes what some file system ignores: case, as in σ and ς, and how a letter is composed.
func fold(slug string) string {
	return norm.NFC.String(cases.Fold().String(strings.ToUpper(slug)))
}
