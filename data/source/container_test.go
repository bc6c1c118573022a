package source

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/storage/parquetfile"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

const packedTable = head + "Turkey,tfr,,,2008,2.15\n"

// mixedFiles is one table among files that are not data.
var mixedFiles = map[string]string{
	"a.csv":     packedTable,
	"b.pdf":     "%PDF-1.4",
	"c.txt":     "Some words.",
	"README.md": "More words.",
}

func zipOf(t *testing.T, files map[string]string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	if err := w.AddFS(os.DirFS(folderOf(t, files))); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func folderOf(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestFoldersAndArchivesWarnOfOtherFiles(t *testing.T) {
	archive := zipOf(t, mixedFiles)
	path := filepath.Join(folderOf(t, map[string]string{"misnamed.csv": string(archive)}), "misnamed.csv")
	stdin, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	original := os.Stdin
	os.Stdin = stdin
	t.Cleanup(func() {
		os.Stdin = original
		_ = stdin.Close()
	})

	for path, hashed := range map[string][]byte{
		folderOf(t, mixedFiles): []byte(packedTable),
		path:                    archive,
		"-":                     archive,
	} {
		d := load(t, nil, Input{Path: path})[0]
		if got := asCSV(t, d); got != packedTable {
			t.Errorf("%s gave %q", path, got)
		}
		if len(d.Warnings) != 2 || !strings.Contains(d.Warnings[0].Message, "b.pdf is a PDF") {
			t.Errorf("%s warned %v", path, d.Warnings)
		}
		s := d.Sources[0]
		if filepath.Base(s.Path) != "a.csv" || s.SHA256 != fmt.Sprintf("%x", sha256.Sum256(hashed)) {
			t.Errorf("%s has the source %v", path, s)
		}
	}
}

func TestNothingReadIsRefused(t *testing.T) {
	files := map[string]string{"b.pdf": "%PDF-1.4"}
	for _, in := range []Input{{Path: folderOf(t, files)}, text("a.zip", string(zipOf(t, files)))} {
		_, err := loadToy(t.Context(), []Input{in}, Options{})
		testenv.Refused(t, err, "b.pdf is a PDF")
	}
}

func TestCodePage(t *testing.T) {
	for encoding, want := range map[string]string{"": "Muþ", "windows-1254": "Muş"} {
		in := text("a.csv", head+"Mu\xfe,tfr,,,2008,3\n")
		in.Hints.Encoding = encoding
		d := load(t, nil, in)[0]
		warned := slices.ContainsFunc(d.Warnings, func(w data.Warning) bool { return w.Code == "encoding-assumed" })
		if d.Place.Name != want || warned != (encoding == "") {
			t.Errorf("%q gave %q with the warnings %v", encoding, d.Place.Name, d.Warnings)
		}
	}
}

// parquetOfTFR returns a file whose only column is a total fertility rate.
func parquetOfTFR(t *testing.T, tfr float64) string {
	var out bytes.Buffer
	w, err := parquetfile.NewWriter(&out, []parquetfile.Column{{Name: "tfr", Type: parquetfile.Number}})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Write(tfr), w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPartitionedFolders(t *testing.T) {
	files := map[string]string{
		"_SUCCESS": "",
		"country=South%20Africa/year=2008/part-0.parquet":      parquetOfTFR(t, 2.68),
		"country=South%20Africa/year=2008/.part-0.parquet.crc": "crc\x00",
		"country=South%20Africa/year=2009/part-0.parquet":      parquetOfTFR(t, 2.5),
		"country=South%20Africa/part-0.csv":                    "year,tfr\n2010,2.44\n",
		"_temporary/year=2011/part-0.parquet":                  "PAR1",
	}
	const want = head + "South Africa,tfr,,,2008,2.68\nSouth Africa,tfr,,,2009,2.5\nSouth Africa,tfr,,,2010,2.44\n"
	for _, in := range []Input{{Path: folderOf(t, files)}, text("a.zip", string(zipOf(t, files)))} {
		d := load(t, nil, in)[0]
		if got := asCSV(t, d); got != want || len(d.Warnings) > 0 {
			t.Errorf("%s gave %q with the warnings %v", in.Path, got, d.Warnings)
		}
	}
}
