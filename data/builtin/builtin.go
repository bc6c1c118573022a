package builtin

import (
	"embed"
	"io"
	"strings"

	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
)

// files has two files for each dataset: NAME.csv, in the tidy format, and
// NAME.txt, which credits its sources.
//
//go:embed datasets
var files embed.FS

// Names returns the names of the datasets, sorted.
func Names() []string {
	entries, _ := files.ReadDir("datasets") // it is embedded, so it is there
	var names []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".csv"); ok {
			names = append(names, name)
		}
	}
	return names
}

// Input returns a dataset for [source.Load]. The name has no "builtin:" prefix.
func Input(name string) (source.Input, error) {
	credit, err := files.ReadFile("datasets/" + name + ".txt")
	if err != nil {
		return source.Input{}, refuse.Unknown("built-in dataset", name, Names())
	}
	return source.Input{
		Path:   datapath.BuiltIn + name,
		Open:   func() (io.ReadCloser, error) { return files.Open("datasets/" + name + ".csv") },
		Credit: strings.Join(strings.Fields(string(credit)), " "),
	}, nil
}
