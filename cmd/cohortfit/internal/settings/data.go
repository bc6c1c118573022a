package settings

// This file reads the settings that say which files to read, and how.

import (
	"fmt"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/slug"
)

func applyData(r *Request, path string) error {
	r.Data = append(r.Data, path)
	return nil
}

func dropData(r *Request, _ string) {
	r.Data = nil
	r.Dataset = nil
}

// dropStoredData drops the data that came with a finished run, which is that of one place.
func dropStoredData(r *Request, _ string) { r.Dataset = nil }

var readingSettings = []setting{
	textHint("series", "the series in files that do not name it, such as tfr",
		func(h *source.Hints) *string { return &h.Series }),
	textHint("unit", "their unit, such as thousands, per-1000 or percent",
		func(h *source.Hints) *string { return &h.Unit }),
	hint("place", "their place", setPlace),
	hint("year", "their year or period", setTime),
	hint("sex", "their sex: female or male", setSex),
	textHint("encoding", "their code page, such as windows-1254",
		func(h *source.Hints) *string { return &h.Encoding }),
	textHint("decimal", "their decimal mark: point or comma",
		func(h *source.Hints) *string { return &h.Decimal }),
	textHint("sheet", "the one sheet of a workbook to read, by name or number",
		func(h *source.Hints) *string { return &h.Sheet }),
	textHint("header-rows", "the rows that head the columns, such as 3 or 3-4, or none",
		func(h *source.Hints) *string { return &h.HeaderRows }),
	listHint("column", "COLUMN", "what a column is: place, year, age, sex, series, unit, value, skip, or a heading",
		func(h *source.Hints) *string { return &h.Columns }),
	listHint("label", "TEXT", "what a heading or label means, as in Naiset=female; skip leaves it out",
		func(h *source.Hints) *string { return &h.Labels }),
	{
		name:  "projections",
		usage: "take a publisher's projections as observations",
		group: Reading,
		apply: storeBool(func(r *Request) *bool { return &r.Projections }),
	},
	{
		name:  "insist",
		usage: "take figures that contradict each other or cannot be real, with a warning",
		group: Reading,
		apply: storeBool(func(r *Request) *bool { return &r.Insist }),
	},
}

// hint makes a setting for something that a file may leave unsaid. It takes
// VALUE for all files, or FILE=VALUE for one.
func hint(name, usage string, set func(*source.Hints, string) error) setting {
	return setting{
		name:        name,
		placeholder: "[FILE=]X",
		usage:       usage,
		group:       Reading,
		perFile:     true,
		apply: func(r *Request, text string) error {
			file, value := cutFile(text)
			hints := r.Hints[file]
			if err := set(&hints, strings.TrimSpace(value)); err != nil {
				return err
			}
			put(&r.Hints, file, hints)
			return nil
		},
	}
}

// textHint makes a hint that is stored as it is given.
func textHint(name, usage string, field func(*source.Hints) *string) setting {
	return hint(name, usage, func(h *source.Hints, text string) error {
		*field(h) = text
		return nil
	})
}

// listHint makes a hint that takes NAME=MEANING, and can be repeated.
func listHint(name, what, usage string, field func(*source.Hints) *string) setting {
	return setting{
		name:        name,
		placeholder: "[FILE=]" + what + "=MEANING",
		usage:       usage,
		group:       Reading,
		isNamed:     true,
		apply: func(r *Request, text string) error {
			named, meaning := cutFile(text)
			if named == "" {
				return fmt.Errorf("write it as %s=MEANING", what)
			}
			file, own := cutFile(named)
			if strings.HasSuffix(file, "<") || strings.HasSuffix(file, ">") { // the label is such as ">=80"
				file, own = cutFile(file)
				own += named[strings.LastIndex(named, "="):]
			}
			hints := r.Hints[file]
			entry := strings.Join(strings.Fields(own), " ") + "=" + meaning
			*field(&hints) = strings.TrimSpace(*field(&hints) + "\n" + entry)
			put(&r.Hints, file, hints)
			return nil
		},
	}
}

// cutFile splits [FILE=]VALUE at the last "=", since a file's name may hold one.
func cutFile(text string) (file, value string) {
	i := strings.LastIndex(text, "=")
	if i < 0 {
		return "", text
	}
	return text[:i], text[i+1:]
}

func setPlace(h *source.Hints, text string) error {
	h.Place = text
	return slug.CheckName("place", text)
}

func setTime(h *source.Hints, text string) error {
	return h.Time.UnmarshalText([]byte(text))
}

func setSex(h *source.Hints, text string) error {
	sex := data.Sex(strings.ToLower(text))
	if !isSex(sex) {
		return refuse.Unknown("sex", text, []string{string(data.Female), string(data.Male)})
	}
	h.Sex = sex
	return nil
}

func isSex(sex data.Sex) bool { return sex == data.Female || sex == data.Male }
