package cell

// Other languages are read by way of English: each known word is replaced, and
// the English readers do the rest. A word that is not known stays, and so still
// keeps "städtische Bevölkerung" from passing for the population.

import (
	_ "embed"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

//go:embed vocabulary.txt
var vocabularyText string

// longestPhrase is the most words in a phrase of the vocabulary.
const longestPhrase = 4

// vocabulary maps a phrase, as its plain words with single blanks, to English.
var vocabulary = sync.OnceValue(func() map[string]string {
	phrases := map[string]string{}
	for line := range strings.Lines(vocabularyText) {
		english, list, isEntry := strings.Cut(line, " = ")
		if !isEntry || strings.HasPrefix(line, "#") {
			continue
		}
		for phrase := range strings.SplitSeq(list, ",") {
			words, _ := tokenize(unaccent(Fold(phrase)))
			phrases[strings.Join(words, " ")] = strings.TrimPrefix(english, "-")
		}
	}
	return phrases
})

// ligatures are the letters that have no accent to remove.
var ligatures = strings.NewReplacer("ı", "i", "ß", "ss", "ø", "o", "æ", "ae", "œ", "oe", "ð", "d", "þ", "th")

func unaccent(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	dropMark := func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}
	return ligatures.Replace(strings.Map(dropMark, norm.NFD.String(text)))
}

// tokenize returns the runs of letters and digits, and the gap before each. The last gap follows the last word.
func tokenize(text string) (words, gaps []string) {
	isInWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	for {
		start := strings.IndexFunc(text, isInWord)
		if start < 0 {
			return words, append(gaps, text)
		}
		gaps = append(gaps, text[:start])
		text = text[start:]
		end := strings.IndexFunc(text, func(r rune) bool { return !isInWord(r) })
		if end < 0 {
			end = len(text)
		}
		words = append(words, text[:end])
		text = text[end:]
	}
}

// English folds a text, and puts the words of the vocabulary into English.
func English(text string) string { return translate(text, false) }

// translate replaces words of one letter only if asked. Outside an age they are more likely symbols.
func translate(text string, letters bool) string {
	words, gaps := tokenize(unaccent(Fold(text)))
	isName := len(words) > 1 && !strings.Contains(text, " ") // such as le_2010, in which no word is an article
	var out strings.Builder
	for i := 0; i < len(words); {
		english, n := words[i], 1
		for length := min(longestPhrase, len(words)-i); length > 0; length-- {
			phrase := strings.Join(words[i:i+length], " ")
			if known, ok := vocabulary()[phrase]; ok && (letters || len(phrase) > 1) && (!isName || known != "") {
				english, n = known, length
				break
			}
		}
		out.WriteString(gaps[i] + english)
		i += n
	}
	return Fold(out.String() + gaps[len(words)])
}

// Bilingual reads a cell that says one thing in two languages, as "Erkek-Male"
// does. The halves must agree, unless one is in a script that is not Latin.
func Bilingual[T comparable](text string, read func(string) (T, bool)) (value T, ok bool) {
	const longest = 200 // bytes, which bounds the time spent on prose
	if len(text) > longest {
		return value, false
	}
	for i, r := range text {
		if !strings.ContainsRune("\n/-|( ", r) {
			continue
		}
		left := strings.Trim(text[:i], " \n/-|")
		right := strings.Trim(text[i+1:], " \n/-|()")
		if left == "" || right == "" {
			continue
		}
		a, aKnown := read(left)
		b, bKnown := read(right)
		switch {
		case aKnown && bKnown && a == b, aKnown && r != ' ' && isOtherScript(right):
			return a, true
		case bKnown && r != ' ' && isOtherScript(left):
			return b, true
		}
	}
	return value, false
}

// isOtherScript reports whether a text is one word or two, wholly of letters that are not Latin, and no scale.
func isOtherScript(text string) bool {
	const mostWords = 2
	isFamiliar := func(r rune) bool { return unicode.Is(unicode.Latin, r) || unicode.IsDigit(r) }
	return strings.ContainsFunc(text, unicode.IsLetter) && !strings.ContainsFunc(text, isFamiliar) &&
		len(strings.Fields(text)) <= mostWords && !namesScale(text)
}
