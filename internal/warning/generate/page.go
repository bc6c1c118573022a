package main

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

const opening = `<!-- Generated from the comments in internal/warning by go generate. DO NOT EDIT. -->

# Warnings

A warning says what was assumed or is doubtful, and the work goes on. Its message has the particulars. ` +
	`Its code is never renamed, so a script can look for it in [result.json](formats.md) ` +
	`or in [a batch's summary](cluster.md). A model of your own in Go may add codes of its own.
`

// Comments have no markup, so what a user types is told by its form.
var (
	flag    = regexp.MustCompile(`--[a-z][a-z-]*( \w+=[\w:]+)?`) // --to, or --set migration=on
	command = regexp.MustCompile(`'(cohortfit [a-z]+)'`)
)

func page(sections []section) string {
	var b strings.Builder
	b.WriteString(opening)
	for _, s := range sections {
		fmt.Fprintf(&b, "\n## %s\n\n| Code | Meaning | What to do |\n|---|---|---|\n", s.title)
		for _, e := range s.entries {
			fmt.Fprintf(&b, "| `%s` | %s | %s |\n", e.code, cell(e.meaning), cell(e.remedy))
		}
	}
	return b.String()
}

// cell writes prose as the pages' tables have it: with a capital, and no final stop.
func cell(text string) string {
	text = flag.ReplaceAllString(text, "`$0`")
	text = command.ReplaceAllString(text, "`$1`")
	text = strings.ReplaceAll(text, "|", `\|`)
	letters := []rune(strings.TrimSuffix(text, "."))
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}
