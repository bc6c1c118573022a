package source

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

const head = "location,series,sex,age,time,value\n"

func text(name, content string) Input {
	open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }
	return Input{Path: name, Open: open}
}

func load(t testing.TB, places []string, inputs ...Input) []*data.Dataset {
	t.Helper()
	sets, err := loadToy(t.Context(), inputs, Options{Places: places})
	if err != nil {
		t.Fatal(err)
	}
	return sets
}

func asCSV(t testing.TB, sets ...*data.Dataset) string {
	t.Helper()
	var out bytes.Buffer
	if err := data.WriteCSV(&out, sets...); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func placesOf(sets []*data.Dataset) (places []data.Place) {
	for _, d := range sets {
		places = append(places, d.Place)
	}
	return places
}

func TestSavedFilesEqualCleanOnes(t *testing.T) {
	const clean = head + "Turkey,tfr,,,2008,2.15\n"
	for _, saved := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, ",", "\t"),
		"\n,,,\n Location , series,sex,age,time,VALUE,\n\n \"Turkey\" , tfr , , ,2008, 2.15 ,\n,,,,,",
		"value,time,series,location\n2.15,2008,tfr,TR\n",
		clean + "TÜRKİYE,tfr,,,2008,2.150\n",
	} {
		if got := asCSV(t, load(t, nil, text("a.csv", saved))...); got != clean {
			t.Errorf("%q gave %q", saved, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"a.csv", "", "a.csv:1: not a table"},
		{"a.csv", head, "no observations"},
		{"a.csv", "time," + head, `a.csv:1: column 6, "time", is repeated`},
		{"a.csv", head + "\nX,tfr,,,2008,Inf", `a.csv:3:6: "Inf"`},
		{"a.csv", head + "X,tfr,,,2008,1e999", `a.csv:2:6: "1e999"`},
		{"a.csv", head + "X,tfr,,,2008,", "no observations"},
		{"a.csv", head + "X,tfr,,9-5,2008,1", `a.csv:2: "9-5" is not an age`},
		{"a.csv", head + "X,tfr,,,soon,1", `a.csv:2: "soon" is not a time`},
		{"a.csv", head + "X,tfr,w,,2008,1", `a.csv:2: "w" is not a sex`},
		{"a.csv", head + "X,tfr,,,2008,2,15", "a.csv:2: the row has 7 cells"},
		{"a.csv", head + "X,tfr,,2008,2", "a.csv:2: the row has 5 cells"},
		{"a.csv", head + ",tfr,,,2008,2", "a.csv:2: the location is empty"},
		{"a.csv", head + "\"X,tfr,,,2008,2\n\n", "a.csv:2: a quote is never closed"},
		{"a.csv", head + strings.Repeat("x", 2<<20), "a.csv:2: the line is longer"},
		{"a.csv", head + "X,tfr,,,2008,1\nx,tfr,,,2008,2", "a.csv:3: tfr in 2008 of X is 2 here but 1 at a.csv:2"},
		{"tfrprojMed.txt", "country_code\t2020-2025\n4\t2", "projections"},
		{"mine.txt", "country_code\t2020-2025\n4\t2", "popF.txt"},
		{"popF.txt", "country_code\t2020\n4\t2", "popF.txt:2: the age is missing"},
		{"tfr.txt", "country_code\t2000-2005\n4\ttwo", `tfr.txt:2: "two"`},
	} {
		_, err := loadToy(t.Context(), []Input{text(c.name, c.content)}, Options{})
		if !errors.Is(err, refuse.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want a refusal with %q", err, c.want)
		}
	}
}

func TestWrittenValuesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var observations []data.Observation
	for year := range 2000 {
		if v := math.Float64frombits(random.Uint64()); !math.IsNaN(v) && !math.IsInf(v, 0) {
			key := data.Key{Series: "-a\n\"b\"", Time: data.Year(year)}
			observations = append(observations, data.Observation{Key: key, Value: v})
		}
	}
	want := data.New(data.Place{Name: "=1+1, Atlantis"}, observations)
	got := load(t, nil, text("a.csv", asCSV(t, want)))[0]
	if got.Place != want.Place || !slices.Equal(got.Observations(), observations) {
		t.Errorf("%v did not read back as written", got.Place)
	}
}

func TestPlaces(t *testing.T) {
	content := head
	for _, name := range []string{"European Union", "World", "Utopia", "Türkiye", "atlantis", "NA"} {
		content += name + ",tfr,,,2008,2\n"
	}
	in := text("a.csv", content)
	want := []data.Place{
		{Name: "Namibia", Code: 516}, {Name: "Türkiye", Code: 792}, {Name: "atlantis"}, {Name: "Utopia"},
		{Name: "World", Code: 900, Region: true}, {Name: "European Union", Region: true},
	}
	if got := placesOf(load(t, nil, in)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, name := range []string{"turkey", "TURKIYE", "tr", "TUR", "792"} {
		got := placesOf(load(t, []string{"ATLANTIS", name}, in))
		if !slices.Equal(got, []data.Place{want[2], want[1]}) {
			t.Errorf("%s gave %v", name, got)
		}
	}
	_, err := loadToy(t.Context(), []Input{in}, Options{Places: []string{"Namibai"}})
	if !errors.Is(err, refuse.ErrInput) || !strings.Contains(err.Error(), `did you mean "Namibia"`) {
		t.Errorf("a misspelt place gave %v", err)
	}
}

func TestLaterInputsWin(t *testing.T) {
	const later = head + "TUR,tfr,,,2009,3\n"
	second := text("b.csv", later)
	second.Credit = "B"
	d := load(t, nil, text("a.csv", head+"Turkey,tfr,,,2008,1\nTurkey,tfr,,,2009,2\n"), second)[0]
	if got := asCSV(t, d); got != head+"Turkey,tfr,,,2008,1\nTurkey,tfr,,,2009,3\n" {
		t.Errorf("got %q", got)
	}
	want := data.Source{Path: "b.csv", SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(later))), Credit: "B"}
	if len(d.Sources) != 2 || d.Sources[1] != want {
		t.Errorf("sources %v, want the second to be %v", d.Sources, want)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := loadToy(ctx, []Input{text("a.csv", head)}, Options{})
	if !errors.Is(err, context.Canceled) || errors.Is(err, refuse.ErrInput) {
		t.Errorf("got %v", err)
	}
}

// checkReadOrRefused checks that a file is refused, or else gives datasets that survive being written and read.
func checkReadOrRefused(t *testing.T, name, content string) {
	sets, err := loadToy(t.Context(), []Input{text(name, content)}, Options{})
	if err != nil {
		if !errors.Is(err, refuse.ErrInput) {
			t.Fatalf("not a refusal: %v", err)
		}
		return
	}
	for _, d := range sets {
		if len(d.Series()) == 0 {
			continue // it had only two series of GDP per head, and keeps just the warning
		}
		again := load(t, nil, text("a.csv", asCSV(t, d)))[0]
		if !slices.Equal(again.Observations(), d.Observations()) {
			t.Fatalf("%v read back as %v", d.Observations(), again.Observations())
		}
	}
}

func FuzzTidy(f *testing.F) {
	f.Add("Turkey,population,female,80+,2008,1e3\r\n\"a,\"\"b\",'=x,,5-9,2005-2010,-0.5")
	f.Add("\x01\x02\x03\x04\x05\x06,tfr,,,2008,1\n" + strings.Repeat("Peru,tfr,,,2008,1\n", 9))
	f.Fuzz(func(t *testing.T, body string) { checkReadOrRefused(t, "a.csv", head+body) })
}

func TestAHintThatTheFilesContradictIsPointedOut(t *testing.T) {
	for _, hints := range []Hints{{Series: "e0"}, {Sex: data.Male}, {Time: data.Year(1990)}, {Place: "Chad"}, {Unit: "thousands"}, {Sheet: "1"}} {
		in := text("a.csv", "country,year,tfr\nPeru,2000,2")
		in.Hints = hints
		if got := warningCodes(load(t, nil, in)[0]); got != "hint-unused" {
			t.Errorf("%+v draws the warnings %q", hints, got)
		}
	}
}
