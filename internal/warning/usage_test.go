package warning

// These tests hold the module's source to the catalogue. They go by syntax alone,
// which is quick and covers the files of every platform.

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

const catalogueFolder = "internal/warning"

// homonyms are the strings, by file, that are spelt as a code but are none.
var homonyms = map[string]string{
	"cmd/cohortfit/internal/settings/command.go": "model-timeout", // a flag
	"fit/spec_toml.go":                           "model-timeout", // its key in a spec file
	"reports/estimates.go":                       "unidentified",  // a remark on an estimate
}

// A module is the source other than tests, by folder.
type module struct {
	positions *token.FileSet
	packages  map[string][]*ast.File
}

func readModule(t *testing.T, tree fs.FS) module {
	t.Helper()
	m := module{positions: token.NewFileSet(), packages: map[string][]*ast.File{}}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.IsDir() || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(m.positions, name, source, parser.SkipObjectResolution)
		m.packages[path.Dir(name)] = append(m.packages[path.Dir(name)], file)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// each visits the nodes of one type.
func each[N ast.Node](files []*ast.File, visit func(n N, parent ast.Node)) {
	for _, file := range files {
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			if n, ok := n.(N); ok {
				visit(n, stack[len(stack)-1])
			}
			return true
		})
	}
}

func spell(e ast.Expr) string {
	if e == nil {
		return ""
	}
	return types.ExprString(e)
}

// lastName is "warn" for both warn and r.warn.
func lastName(e ast.Expr) string {
	text := spell(e)
	return text[strings.LastIndex(text, ".")+1:]
}

// textOf is empty for all but a string literal.
func textOf(e ast.Expr) string {
	literal, ok := e.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return ""
	}
	text, _ := strconv.Unquote(literal.Value)
	return text
}

// catalogue returns the codes by their constants, as other packages spell those.
func (m module) catalogue() map[string]string {
	codes := map[string]string{}
	each(m.packages[catalogueFolder], func(spec *ast.ValueSpec, _ ast.Node) {
		if spell(spec.Type) == "Code" {
			codes["warning."+spec.Names[0].Name] = textOf(spec.Values[0])
		}
	})
	return codes
}

// isWritten reports whether an expression is a literal, is joined from one, or names one.
func isWritten(e ast.Expr, named map[string]bool) bool {
	if sum, ok := e.(*ast.BinaryExpr); ok {
		return isWritten(sum.X, named) || isWritten(sum.Y, named)
	}
	return textOf(e) != "" || named[spell(e)]
}

func namedLiterals(files []*ast.File) map[string]bool {
	named := map[string]bool{}
	each(files, func(spec *ast.ValueSpec, _ ast.Node) {
		for i, value := range spec.Values {
			if textOf(value) != "" {
				named[spec.Names[i].Name] = true
			}
		}
	})
	return named
}

// codeArguments returns what a package converts to a Code, or passes for one to its own functions.
func codeArguments(files []*ast.File) (arguments []ast.Expr) {
	positions := map[string]int{"Code": 0}
	each(files, func(f *ast.FuncDecl, _ ast.Node) {
		position := 0
		for _, field := range f.Type.Params.List {
			if spell(field.Type) == "warning.Code" {
				positions[f.Name.Name] = position
			}
			position += len(field.Names)
		}
	})
	each(files, func(call *ast.CallExpr, _ ast.Node) {
		position, ok := positions[lastName(call.Fun)]
		if ok && position < len(call.Args) && spell(call.Fun) != "document.Code" {
			arguments = append(arguments, call.Args[position])
		}
	})
	return arguments
}

// codeValues returns what a package stores as a code.
func codeValues(files []*ast.File) (values []ast.Expr) {
	fields := map[string]bool{"Code": true}
	each(files, func(field *ast.Field, _ ast.Node) {
		for _, name := range field.Names {
			fields[name.Name] = fields[name.Name] || spell(field.Type) == "warning.Code"
		}
	})
	each(files, func(pair *ast.KeyValueExpr, _ ast.Node) {
		if fields[spell(pair.Key)] {
			values = append(values, pair.Value)
		}
	})
	each(files, func(assignment *ast.AssignStmt, _ ast.Node) {
		if lastName(assignment.Lhs[0]) == "Code" {
			values = append(values, assignment.Rhs[0])
		}
	})
	each(files, func(spec *ast.ValueSpec, _ ast.Node) {
		if spell(spec.Type) == "warning.Code" {
			values = append(values, spec.Values...)
		}
	})
	return values
}

// codeComparands returns what a package compares a field Code with.
func codeComparands(files []*ast.File) (comparands []ast.Expr) {
	each(files, func(e *ast.BinaryExpr, _ ast.Node) {
		isComparison := e.Op == token.EQL || e.Op == token.NEQ
		if isComparison && (lastName(e.X) == "Code" || lastName(e.Y) == "Code") {
			comparands = append(comparands, e.X, e.Y)
		}
	})
	each(files, func(s *ast.SwitchStmt, _ ast.Node) {
		if lastName(s.Tag) != "Code" {
			return
		}
		for _, clause := range s.Body.List {
			comparands = append(comparands, clause.(*ast.CaseClause).List...)
		}
	})
	return comparands
}

// literals lists the lines that write out a catalogued code, or any string where a code belongs.
func (m module) literals() (lines []string) {
	codes := slices.Collect(maps.Values(m.catalogue()))
	found := func(e ast.Expr) {
		at := m.positions.Position(e.Pos())
		lines = append(lines, fmt.Sprintf("%s:%d", at.Filename, at.Line))
	}
	for folder, files := range m.packages {
		if folder == catalogueFolder {
			continue
		}
		each(files, func(literal *ast.BasicLit, _ ast.Node) {
			isHomonym := homonyms[m.positions.File(literal.Pos()).Name()] == textOf(literal)
			if slices.Contains(codes, textOf(literal)) && !isHomonym {
				found(literal)
			}
		})
		named := namedLiterals(files)
		for _, e := range slices.Concat(codeArguments(files), codeValues(files), codeComparands(files)) {
			if isWritten(e, named) {
				found(e)
			}
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// mayRaise reports whether a code within this node may become a warning, and is not just looked for.
func mayRaise(parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.SelectorExpr:
		return parent.Sel.Name == "Newf"
	case *ast.CallExpr:
		callee := spell(parent.Fun)
		return callee != "warning.Has" && callee != "string" && !strings.HasPrefix(callee, "slices.")
	case *ast.CompositeLit:
		return spell(parent.Type) != "[]warning.Code"
	case *ast.BinaryExpr, *ast.CaseClause:
		return false
	}
	return true
}

func (m module) unraised() []string {
	codes := m.catalogue()
	for _, files := range m.packages {
		each(files, func(e *ast.SelectorExpr, parent ast.Node) {
			if mayRaise(parent) {
				delete(codes, spell(e))
			}
		})
	}
	return slices.Sorted(maps.Values(codes))
}

func TestNoCodeIsALiteral(t *testing.T) {
	for _, line := range readModule(t, os.DirFS("../..")).literals() {
		t.Errorf("%s has a warning's code as a string: use a constant of package warning", line)
	}
}

func TestEveryCodeIsRaised(t *testing.T) {
	for _, code := range readModule(t, os.DirFS("../..")).unraised() {
		t.Errorf("nothing raises %s", code)
	}
}

func TestEveryCodeIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/warnings.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, code := range readModule(t, os.DirFS("../..")).catalogue() {
		if !strings.Contains(string(page), "| `"+code+"` |") {
			t.Errorf("docs/warnings.md lacks %s: run go generate, and see that the generator lists its file", code)
		}
	}
}

// moduleWith has the one code at-bound, and a function with the given body.
func moduleWith(t *testing.T, body string) module {
	t.Helper()
	return readModule(t, fstest.MapFS{
		catalogueFolder + "/a.go": {Data: []byte(`package warning; const AtBound Code = "at-bound"`)},
		"fit/a.go": {Data: []byte(`package fit
			type trait struct{ assumed warning.Code }
			func (r *Result) warn(a, b int, code warning.Code, format string) {}
			func f() {` + body + `}`)},
	})
}

func TestEachKindOfLiteralIsFound(t *testing.T) {
	for body, want := range map[string]bool{
		`_ = []string{"at-bound"}`:                true,
		`_ = data.Warning{Code: "new"}`:           true,
		`_ = trait{assumed: "new"}`:               true,
		`w.Code = "new"`:                          true,
		`_ = w.Code == "new"`:                     true,
		`_ = "new" != w.Code`:                     true,
		`switch w.Code { case "new": }`:           true,
		`r.warn(1, 2, "new", format)`:             true,
		`const c = "new"; r.warn(1, 2, c, "")`:    true,
		`const c warning.Code = "new"`:            true,
		`_ = warning.Code("assumed-" + series)`:   true,
		`r.warn(1, 2, warning.AtBound, "A text")`: false,
		`_ = place.Code == 0`:                     false,
		`_ = document.Code("go test")`:            false,
	} {
		if got := moduleWith(t, body).literals() != nil; got != want {
			t.Errorf("%s: found a literal is %v, want %v", body, got, want)
		}
	}
}

func TestLookingForACodeDoesNotRaiseIt(t *testing.T) {
	for body, want := range map[string]bool{
		`_ = warning.AtBound.Newf("")`:          true,
		`r.warn(1, 2, warning.AtBound, "")`:     true,
		`_ = trait{assumed: warning.AtBound}`:   true,
		``:                                      false,
		`_ = warning.AtBound.Is(w)`:             false,
		`_ = warning.Has(all, warning.AtBound)`: false,
		`_ = w.Code == string(warning.AtBound)`: false,
		`_ = code == warning.AtBound`:           false,
		`_ = []warning.Code{warning.AtBound}`:   false,
	} {
		if got := moduleWith(t, body).unraised() == nil; got != want {
			t.Errorf("%s: raised is %v, want %v", body, got, want)
		}
	}
}
