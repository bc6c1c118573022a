package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"strconv"
	"strings"
)

// A section is a block of constants, whose comment is its title.
type section struct {
	title   string
	entries []entry
}

// An entry is a code, and the two paragraphs of its comment.
type entry struct {
	code, meaning, remedy string
}

func readCatalogue(folder fs.FS, names []string) ([]section, error) {
	var sections []section
	for _, name := range names {
		source, err := fs.ReadFile(folder, name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		for _, declaration := range file.Decls {
			s, err := readSection(declaration)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			sections = append(sections, s)
		}
	}
	return sections, nil
}

func readSection(declaration ast.Decl) (section, error) {
	block, ok := declaration.(*ast.GenDecl)
	if !ok || block.Tok != token.CONST || block.Doc == nil {
		return section{}, errors.New("declare only blocks of constants, each with its title as a comment")
	}
	s := section{title: strings.TrimSuffix(oneLine(block.Doc.Text()), ".")}
	for _, spec := range block.Specs {
		e, err := readEntry(spec.(*ast.ValueSpec))
		if err != nil {
			return section{}, err
		}
		s.entries = append(s.entries, e)
	}
	return s, nil
}

func readEntry(spec *ast.ValueSpec) (entry, error) {
	name := spec.Names[0].Name
	code := codeOf(spec)
	if !strings.EqualFold(strings.ReplaceAll(code, "-", ""), name) {
		return entry{}, fmt.Errorf(`%s must be the CamelCase of its code, as in AtBound Code = "at-bound"`, name)
	}
	first, remedy, hasRemedy := strings.Cut(spec.Doc.Text(), "\n\n")
	meaning, hasMeaning := strings.CutPrefix(oneLine(first), name+" means that ")
	if !hasMeaning || !hasRemedy {
		return entry{}, fmt.Errorf(`begin the comment with "%s means that", and say what to do in a second paragraph`,
			name)
	}
	return entry{code: code, meaning: meaning, remedy: oneLine(remedy)}, nil
}

// codeOf is empty unless the constant is one string, with a type.
func codeOf(spec *ast.ValueSpec) string {
	if spec.Type == nil || len(spec.Values) != 1 {
		return ""
	}
	literal, ok := spec.Values[0].(*ast.BasicLit)
	if !ok {
		return ""
	}
	code, _ := strconv.Unquote(literal.Value)
	return code
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
