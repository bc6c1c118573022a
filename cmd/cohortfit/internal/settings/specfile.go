package settings

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/bounded"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
	"github.com/cohortfit/cohortfit/internal/storage/wppcache"
)

// These are far more than any spec needs. A larger file is data, named by mistake.
const (
	maxSpecBytes = 1 << 20

	// maxSpecKeys bounds the signs that make a key or a table, since the time to check those grows as their square.
	maxSpecKeys = 10_000
)

// readSpecFile reads a spec file, in which each key is the name of a flag.
func readSpecFile(path string, groups Group, r *Request) error {
	text, err := bounded.ReadFile(path, maxSpecBytes)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return refuse.Errorf("%w", err)
	case errors.Is(err, bounded.ErrTooLarge):
		return refuse.Errorf("%s is not a spec file, which has at most %d MB: give data with --data",
			path, maxSpecBytes>>20)
	case err != nil:
		return refuse.Errorf("%s is not a spec file: "+
			"name a TOML file such as 'cohortfit init' prints, or give data with --data", path)
	}
	return parseSpec(path, text, groups, r)
}

// countKeys overestimates the keys and tables of a spec, and their parts. It leaves out the points of numbers.
func countKeys(text []byte) int {
	count := 0
	for i, c := range text {
		isFraction := c == '.' && i > 0 && i+1 < len(text) && isDigit(text[i-1]) && isDigit(text[i+1])
		if c == '=' || c == '[' || c == '{' || c == '.' && !isFraction {
			count++
		}
	}
	// A key can be all digits and points, but a number has only one of them.
	return count + len(dottedDigits.FindAllIndex(text, maxSpecKeys))
}

var dottedDigits = regexp.MustCompile(`\.\d+\.`)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// parseSpec goes over the text twice. The TOML decoder checks the syntax and
// finds repeated keys, but only the parser knows the order and line of each key.
func parseSpec(path string, text []byte, groups Group, r *Request) error {
	text, err := normalizeText(text)
	if err != nil {
		return refuse.Errorf("%s: %w: save it as UTF-8", path, err)
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return refuse.Errorf("%s is empty: save it again, or start one with 'cohortfit init'", path)
	}
	if countKeys(text) > maxSpecKeys {
		return refuse.Errorf("%s has over %d keys, tables and lists, which is the most: "+
			"name whole groups and spans, or give data with --data", path, maxSpecKeys)
	}
	if err := checkSyntax(path, text); err != nil {
		return err
	}
	f := specFile{path: path, groups: groups, request: r}
	return f.applyAll(text)
}

// normalizeText turns what any editor saves into UTF-8 with Unix line ends.
func normalizeText(text []byte) ([]byte, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil {
		return nil, err
	}
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	return respaceSyntax(text), nil
}

func checkSyntax(path string, text []byte) error {
	err := toml.Unmarshal(text, new(map[string]any))
	if err == nil {
		return nil
	}
	position := path
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := syntax.Position()
		cause = nameCharacter(cause, text, line, column)
		position = fmt.Sprintf("%s:%d", path, line)
	}
	return refuse.Errorf("%s: %s. A spec is TOML in UTF-8, with numbers as 0.25, lists in [brackets], "+
		"text in straight quotes, and paths with backslashes in single ones; 'cohortfit init' prints one",
		position, cause)
}

// A specFile applies the entries of one file to a request.
type specFile struct {
	path    string
	groups  Group
	request *Request
	parser  unstable.Parser
	line    int // of the last key read
}

func (f *specFile) applyAll(text []byte) error {
	f.parser.Reset(text)
	var section []string // the key of the last [table]
	for f.parser.NextExpression() {
		var err error
		expression := f.parser.Expression()
		if expression.Kind == unstable.KeyValue {
			err = f.applyEntry(section, expression)
		} else {
			section = f.readKey(nil, expression)
			_, err = f.lookUp(section[0])
		}
		if err != nil {
			return refuse.Errorf("%s:%d: %w", f.path, f.line, err)
		}
	}
	return f.parser.Error()
}

// readKey returns prefix and the parts of a node's dotted key, and notes the key's line.
func (f *specFile) readKey(prefix []string, n *unstable.Node) []string {
	key := slices.Clone(prefix)
	for parts := n.Key(); parts.Next(); {
		part := parts.Node()
		key = append(key, string(part.Data))
		f.line = f.parser.Shape(part.Raw).Start.Line
	}
	return key
}

// lookUp finds the command's setting for a key, in which "_" may stand for "-".
func (f *specFile) lookUp(key string) (*setting, error) {
	name := strings.ReplaceAll(key, "_", "-")
	var allowed []string
	for i, s := range table {
		if s.group&f.groups == 0 {
			continue
		}
		if s.name == name {
			return &table[i], nil
		}
		allowed = append(allowed, s.name)
	}
	if slices.ContainsFunc(table, func(s setting) bool { return s.name == name }) {
		return nil, fmt.Errorf("%q has no meaning for this command: remove it", key)
	}
	return nil, refuse.Unknown("key", key, allowed)
}

// applyEntry applies one KEY = VALUE. With its section, the key's first part
// names the setting, and the rest is the NAME of NAME=VALUE.
func (f *specFile) applyEntry(section []string, entry *unstable.Node) error {
	key := f.readKey(section, entry)
	s, err := f.lookUp(key[0])
	if err != nil {
		return err
	}
	value := entry.Value()
	if value.Kind == unstable.InlineTable {
		for members := value.Children(); members.Next(); {
			if err := f.applyEntry(key, members.Node()); err != nil {
				return err
			}
		}
		return nil
	}
	if err := f.applyValue(s, key[1:], value); err != nil {
		return fmt.Errorf("%s: %w", strings.Join(key, "."), err)
	}
	return nil
}

func (f *specFile) applyValue(s *setting, nameParts []string, value *unstable.Node) error {
	texts, err := s.flagTexts(nameParts, value)
	if err != nil {
		return err
	}
	if s.name == commandKey {
		f.request.ModelDir = filepath.Dir(f.path)
	}
	for _, text := range texts {
		if !s.isPath || !exists(f.resolve(text)) { // a file's name may truly have a no-break space
			text = strings.Map(plainSpace, text)
		}
		if s.isPath {
			text = f.resolve(text)
		}
		if err := s.apply(f.request, text); err != nil {
			return err
		}
	}
	return nil
}

// resolve takes a relative path from the spec's folder, unless it is a name such as builtin:turkey.
func (f *specFile) resolve(path string) string {
	if filepath.IsAbs(path) || strings.HasPrefix(path, datapath.BuiltIn) || path == "-" {
		return path
	}
	beside := filepath.Join(filepath.Dir(f.path), path)
	if path == wppcache.Name && !exists(beside) {
		return path // the downloaded data, since no file has that name
	}
	return beside
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
