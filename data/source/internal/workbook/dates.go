package workbook

import (
	"errors"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Built-in number formats.
const general, shortDate = 0, 14

// formatOnlyDates gives every date style the short date format and the other
// styles none. It reports whether any of the used styles is a date's.
func formatOnlyDates(f *excelize.File, used map[int]bool) (hasDates bool, err error) {
	count := 0
	if f.Styles != nil && f.Styles.CellXfs != nil {
		count = len(f.Styles.CellXfs.Xf)
	}
	for style := range used {
		if style != 0 && style >= count {
			return false, errors.New("the styles that tell dates from numbers are missing")
		}
	}
	if count == 0 {
		return false, nil
	}
	custom := map[int]bool{}
	if f.Styles.NumFmts != nil {
		literals := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard`)
		for _, format := range f.Styles.NumFmts.NumFmt {
			code := literals.ReplaceAllString(strings.ToLower(format.FormatCode), "")
			custom[format.NumFmtID] = !strings.ContainsAny(code, "0#") && (strings.ContainsAny(code, "dy") || strings.Contains(code, "mmm"))
		}
		f.Styles.NumFmts = nil
	}
	for i := range f.Styles.CellXfs.Xf {
		id := f.Styles.CellXfs.Xf[i].NumFmtID
		if id == nil {
			continue
		}
		date, isCustom := custom[*id]
		if date || !isCustom && isBuiltInDate(*id) {
			*id, hasDates = shortDate, hasDates || used[i]
		} else {
			*id = general
		}
	}
	return hasDates, nil
}

// isBuiltInDate covers the Western and East Asian date formats of ECMA-376.
func isBuiltInDate(id int) bool {
	return 14 <= id && id <= 17 || id == 22 || 27 <= id && id <= 31 || id == 36 || 50 <= id && id <= 58
}
