package workbook

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// maxSize is the most bytes that a workbook may have, packed or not.
const maxSize = 2 << 30

// An inspection checks what excelize passes over in silence, losing cells:
// broken XML, rows and cells out of order, and text that is not there.
type inspection struct {
	sheets     int
	styles     map[int]bool // those that cells use
	uncomputed int          // formulas without a value

	strings, stringsNeeded int // in the table of shared text
	row, column            int
	shared, formula, value bool // what the current cell is and has
}

func inspect(ctx context.Context, file string, r *io.SectionReader) (*inspection, error) {
	archive, err := zip.NewReader(r, r.Size())
	if err != nil {
		return nil, rows.Damaged(file, err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxSize+1); size > maxSize || r.Size() > maxSize {
			return nil, refuse.Errorf("%s unpacks to more than %d GiB: save the sheet that you need as CSV", file, maxSize>>30)
		}
	}
	in := &inspection{styles: map[int]bool{}}
	for _, part := range archive.File {
		if err := in.part(ctx, part); err != nil {
			return nil, cmp.Or(ctx.Err(), rows.Damaged(file, fmt.Errorf("%s: %w", part.Name, err)))
		}
	}
	if in.stringsNeeded > in.strings {
		return nil, rows.Damaged(file, "the text of some cells is missing")
	}
	return in, nil
}

func (in *inspection) part(ctx context.Context, part *zip.File) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close() //nolint:errcheck // it was only read
	if name := strings.ToLower(part.Name); strings.HasSuffix(name, ".xml") && (strings.Contains(name, "sheet") || strings.Contains(name, "sharedstrings")) {
		return in.scan(ctx, xml.NewDecoder(r))
	}
	_, err = io.Copy(io.Discard, r) // for the checksum
	return err
}

func (in *inspection) scan(ctx context.Context, d *xml.Decoder) error {
	for ctx.Err() == nil {
		token, err := d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = in.start(d, t)
		case xml.EndElement:
			if t.Name.Local == "c" && in.formula && !in.value {
				in.uncomputed++
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (in *inspection) start(d *xml.Decoder, e xml.StartElement) error {
	switch e.Name.Local {
	case "worksheet", "chartsheet", "dialogsheet", "macrosheet":
		in.sheets, in.row = in.sheets+1, 0
	case "si":
		in.strings++
	case "extLst", "controls", "oleObjects": // their anchors have elements named row
		return d.Skip()
	case "row":
		row, err := strconv.Atoi(cmp.Or(attribute(e, "r"), strconv.Itoa(in.row+1)))
		if err != nil || row <= in.row {
			return fmt.Errorf("the row after row %d is out of order", in.row)
		}
		in.row, in.column = row, 0
	case "c":
		return in.cell(e)
	case "f":
		in.formula = true
	case "v":
		return in.content(d, e)
	}
	return nil
}

func (in *inspection) cell(e xml.StartElement) (err error) {
	column := in.column + 1
	if name := attribute(e, "r"); name != "" {
		if column, _, err = excelize.CellNameToCoordinates(name); err != nil {
			return err
		}
	}
	style, err := strconv.Atoi(cmp.Or(attribute(e, "s"), "0"))
	if err != nil || column <= in.column || column > rows.MaxColumns {
		return fmt.Errorf("a cell of row %d is malformed", in.row)
	}
	kind := attribute(e, "t")
	in.styles[style], in.column = true, column
	in.shared, in.formula, in.value = kind == "s", false, kind == "str" // a formula's text may be empty
	return nil
}

func (in *inspection) content(d *xml.Decoder, e xml.StartElement) error {
	var text string
	if err := d.DecodeElement(&text, &e); err != nil {
		return err
	}
	in.value = in.value || text != ""
	if !in.shared || text == "" {
		return nil
	}
	index, err := strconv.ParseUint(strings.TrimSpace(text), 10, 30)
	if err != nil {
		return errors.New("a cell points to no text")
	}
	in.stringsNeeded = max(in.stringsNeeded, int(index)+1)
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
