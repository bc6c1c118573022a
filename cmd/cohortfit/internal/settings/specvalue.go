package settings

// This file spells the values of a spec file as the text of flags:
//
//	data = ["a.csv", "b.csv"]       --data a.csv --data b.csv
//	set.tau = [0.7, 0.25]           --set tau=0.7,0.25
//	free.rho = true                 --free rho
//	free.rho = "log"                --free rho:log
//	free.rho = [0.1, 0.5, "log"]    --free rho=0.1:0.5:log

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// qualifiers are the words that may follow a name without a value between.
var qualifiers = []string{"log", "linear", "relative", "average", "free-level"}

var errList = errors.New("give one value, not a list")

// flagTexts gives a value as the flag would take it, once for each time that the flag would be given.
func (s *setting) flagTexts(nameParts []string, value *unstable.Node) ([]string, error) {
	items, err := scalars(value)
	if err != nil {
		return nil, err
	}
	if len(nameParts) == 0 {
		if len(items) != 1 && !s.takesNames() && !s.repeats {
			return nil, errList
		}
		if s.perFile && repeatsAFile(items) {
			return nil, errors.New(`give one value, or one for each file as ["a.csv=X", "b.csv=Y"]`)
		}
		return items, nil
	}

	name := strings.Join(nameParts, ".")
	if !s.takesNames() {
		return nil, fmt.Errorf("%s takes no names: write it as %[1]s = … above the first [table]", s.name)
	}
	if isTopLevelKey(name) {
		return nil, fmt.Errorf("this is read as part of [%s]: move it above the first [table]", s.name)
	}
	if len(items) != 1 && s.separator == "" {
		return nil, errList
	}
	joined := strings.Join(items, s.separator)
	if s.separator == colons {
		if value.Kind == unstable.Bool && joined == "true" {
			return []string{name}, nil
		}
		if len(items) > 0 && slices.Contains(qualifiers, items[0]) {
			return []string{name + colons + joined}, nil
		}
	}
	return []string{name + "=" + joined}, nil
}

// repeatsAFile reports whether one [FILE=]VALUE would replace another.
func repeatsAFile(items []string) bool {
	files := map[string]bool{}
	for _, item := range items {
		file, _ := cutFile(item)
		files[file] = true
	}
	return len(files) < len(items)
}

// isTopLevelKey catches a common slip: a key such as seed, added at the end of
// a file, where TOML takes it as a member of the last table.
func isTopLevelKey(name string) bool {
	return slices.ContainsFunc(table, func(s setting) bool { return s.name == name && !s.takesNames() })
}

// scalars returns the text of a value, or of each value in a list.
func scalars(value *unstable.Node) ([]string, error) {
	nodes := []*unstable.Node{value}
	if value.Kind == unstable.Array {
		nodes = nil
		for children := value.Children(); children.Next(); {
			nodes = append(nodes, children.Node())
		}
	}
	var items []string
	for _, n := range nodes {
		text := strings.TrimSpace(string(n.Data))
		if n.Kind == unstable.Array || n.Kind == unstable.InlineTable || text == "" {
			return nil, errors.New("give a number, a text in quotes, or a plain list of those")
		}
		if n.Kind != unstable.String {
			text = strings.ReplaceAll(text, "_", "") // TOML's separator of digits
		}
		items = append(items, text)
	}
	return items, nil
}
