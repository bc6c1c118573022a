package display

import (
	"regexp"
	"runtime"
	"strings"
)

// The characters that need no quotes in an argument.
const (
	alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	posixSafe    = alphanumeric + "_-+=:./@,"
	windowsSafe  = alphanumeric + `_-+=:./\` // to PowerShell, @ and the comma are operators
)

var (
	// A Windows program takes backslashes for escapes only before a quote, which includes the closing one.
	backslashesBeforeQuote = regexp.MustCompile(`(\\+)("|$)`)

	// cmdSpecial matches what cmd.exe acts on outside quotes, unless a caret comes before it.
	cmdSpecial = regexp.MustCompile(`["%^&|<>()]`)
)

// Shell quotes words for the user to paste into this platform's shell. Every command that is suggested goes through it.
func Shell(words ...string) string {
	if runtime.GOOS == "windows" {
		return joinQuoted(words, quoteWindows)
	}
	return POSIXShell(words...)
}

// POSIXShell quotes words so that a POSIX shell reads each back as it is. It is for scripts.
func POSIXShell(words ...string) string { return joinQuoted(words, quotePOSIX) }

func joinQuoted(words []string, quote func(string) string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = quote(word)
	}
	return strings.Join(quoted, " ")
}

func isBare(word, safe string) bool { return word != "" && strings.Trim(word, safe) == "" }

func quotePOSIX(word string) string {
	if isBare(word, posixSafe) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// quoteWindows quotes a word for its two readers: cmd.exe, and then the program, which splits its own command line.
// PowerShell reads the result alike, unless the word has a double quote, a dollar, a backtick or two percent signs.
func quoteWindows(word string) string {
	if isBare(word, windowsSafe) {
		return word
	}
	escaped := backslashesBeforeQuote.ReplaceAllString(word, "$1$1$2")
	quoted := `"` + strings.ReplaceAll(escaped, `"`, `\"`) + `"`

	// cmd.exe ends a quotation even at \", and expands %NAME% even within one.
	quotesSuffice := !strings.Contains(word, `"`) && strings.Count(word, "%") < 2
	if quotesSuffice {
		return quoted
	}
	return cmdSpecial.ReplaceAllString(quoted, "^$0")
}
