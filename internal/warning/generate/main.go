// Command generate writes docs/warnings.md from the comments of package warning, in whose folder it runs.
package main

import (
	"log"
	"os"
)

const pagePath = "../../docs/warnings.md"

// stageFiles hold the catalogue, in the order of the page.
var stageFiles = []string{"reading.go", "preparing.go", "fitting.go", "analysing.go"}

func main() {
	sections, err := readCatalogue(os.DirFS("."), stageFiles)
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(pagePath, []byte(page(sections)), 0o644); err != nil {
		log.Fatal(err)
	}
}
