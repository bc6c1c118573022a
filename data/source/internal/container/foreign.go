package container

import (
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

const (
	saveAs = "open it and save it as .xlsx or CSV"
	unpack = "unpack it first, or pack it with gzip or zip"
)

// A format is one that is not read.
type format struct{ what, cure string }

func (f format) refuse(name string) error {
	return refuse.Errorf("%s is %s, which %w: %s", name, f.what, ErrUnsupported, f.cure)
}

// foreignFormat recognises, from its first bytes, a file that is not a table in text.
func foreignFormat(head []byte) (format, bool) {
	start := string(head)
	starts := func(marks ...string) bool {
		for _, mark := range marks {
			if strings.HasPrefix(start, mark) {
				return true
			}
		}
		return false
	}
	switch {
	case starts("\xd0\xcf\x11\xe0"):
		return format{"an old Excel file (.xls) or a workbook with a password", saveAs + ", without a password"}, true
	case starts("%PDF-"):
		return format{"a PDF", "get the table as CSV, or copy it into a spreadsheet"}, true
	case starts("7z\xbc\xaf", "Rar!\x1a", "\xfd7zXZ", "\x28\xb5\x2f\xfd", "BZh91AY"), strings.Index(start, "ustar") == 257:
		return format{"an archive other than gzip or zip", unpack}, true
	case !rows.IsText(head):
		return format{"a binary file", "give CSV, text, .xlsx or Parquet"}, true
	}
	start = strings.ToLower(strings.TrimLeft(start, "\ufeff \t\r\n"))
	switch {
	case starts("<!doctype", "<html", "<head", "<body", "<table", "<!--"):
		return format{"a web page", "the download may have failed; get the data file itself, as CSV or .xlsx"}, true
	case starts("<?xml", `{"`, "{\n", "{\r", "[{", "[\n", "[\r"):
		return format{"XML or JSON", "get the table as CSV or .xlsx"}, true
	case starts("version https://git-lfs"):
		return format{"a Git LFS pointer", "fetch the file itself with git lfs pull"}, true
	}
	return format{}, false
}
