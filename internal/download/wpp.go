package download

import (
	"os"
	"path/filepath"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// WPP is the name under which --data finds the downloaded World Population Prospects.
const WPP = "wpp"

// WPPAddress is where the UN serves WPPFiles.
const WPPAddress = "https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/"

// WPPFiles hold all that a fit needs of the 2024 revision.
var WPPFiles = []string{
	"WPP2024_Demographic_Indicators_Medium.csv.gz",
	"WPP2024_Population1JanuaryByAge5GroupSex_Medium.csv.gz",
	"WPP2024_Fertility_by_Age5.csv.gz",
}

// WPPFolder returns the folder for WPPFiles, under COHORTFIT_CACHE or else the user's cache folder.
func WPPFolder() (string, error) {
	root := os.Getenv("COHORTFIT_CACHE")
	if root == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return "", refuse.Errorf("there is no cache folder (%w): name one in COHORTFIT_CACHE", err)
		}
		root = filepath.Join(cache, "cohortfit")
	}
	return filepath.Join(root, "wpp2024"), nil
}

// FindWPP is WPPFolder, but refuses a folder that lacks any of the files.
func FindWPP() (string, error) {
	dir, err := WPPFolder()
	if err != nil {
		return "", err
	}
	for _, name := range WPPFiles {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			return "", refuse.Errorf("%s is not in %s: run 'cohortfit data download wpp' first", name, dir)
		}
	}
	return dir, nil
}
