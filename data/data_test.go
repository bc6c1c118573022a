package data_test

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/cohortfit/cohortfit/data"
)

func key(t *testing.T, text string) data.Key {
	t.Helper()
	cells := strings.Split(text, ",")
	k := data.Key{Series: cells[0], Sex: data.Sex(cells[1])}
	if k.Age.UnmarshalText([]byte(cells[2])) != nil || k.Time.UnmarshalText([]byte(cells[3])) != nil {
		t.Fatalf("bad key %q", text)
	}
	return k
}

func dataset(t *testing.T, rows string) *data.Dataset {
	t.Helper()
	var observations []data.Observation
	for row := range strings.FieldsSeq(rows) {
		value, err := strconv.ParseFloat(strings.Split(row, ",")[4], 64)
		if err != nil {
			t.Fatal(err)
		}
		observations = append(observations, data.Observation{Key: key(t, row), Value: value})
	}
	return data.New(data.Place{Name: "=Nowhere"}, observations)
}

func TestValue(t *testing.T) {
	missing := math.NaN()
	for _, c := range []struct {
		name, rows, key string
		want            float64
	}{
		{"mean of three years", "tfr,,,2005,1 tfr,,,2007,2 tfr,,,2009,6 tfr,,,2010,9", "tfr,,,2005-2010", 3},
		{"two years are too few", "tfr,,,2005,1 tfr,,,2009,6", "tfr,,,2005-2010", missing},
		{"straddled periods", "tfr,,,2005-2010,3 tfr,,,2010-2015,2", "tfr,,,2008-2013", 2.4},
		{"flow sums", "migration,,,2005-2010,50 migration,,,2010-2015,100", "migration,,,2008-2013", 80},
		{"flow needs every year", "births,,,2005,1 births,,,2006,1 births,,,2007,1", "births,,,2005-2010", missing},
		{"stock keeps its year", "population,,,2005,1", "population,,,2006", missing},
		{"sexes add", "population,male,,2005,1 population,female,0+,2005,2", "population,,,2005", 3},
		{"one sex is not both", "population,male,,2005,1", "population,,,2005", missing},
		{
			"overlaps count once",
			"population,,0-74,2005,10 population,,75+,2005,3 population,,75-79,2005,2 population,,80+,2005,1",
			"population,,,2005",
			13,
		},
		{
			"dead end is left",
			"population,,0-9,2005,7 population,,0-4,2005,4 population,,5+,2005,9",
			"population,,,2005",
			13,
		},
		{"gap in ages", "population,,0-4,2005,4 population,,10+,2005,9", "population,,,2005", missing},
		{"table ends at 100", "population,,80-99,2005,4 population,,100,2005,1", "population,,80+,2005", 5},
		{"rates average over ages", "asfr,,20,2005,0.5 asfr,,21-24,2005,0.25", "asfr,,20-24,2005", 0.3},
		{"asfr from shares", "tfr,,,2005,2 asfr_share,,20-24,2005,0.25", "asfr,,20-24,2005", 0.1},
		{"tfr from asfr", "asfr,,15-19,2005,0.1 asfr,,20-49,2005,0.05", "tfr,,,2005", 2},
		{"share from asfr", "asfr,,15-19,2005,0.1 asfr,,20-49,2005,0.05", "asfr_share,,15-19,2005", 0.25},
		{"grr from asfr", "asfr,,15-49,2005,0.082", "grr,,,2005", 1.4},
		{"tfr from grr", "grr,,,2005,2", "tfr,,,2005", 4.1},
		{"last repeat wins", "tfr,,,2005,1 tfr,,,2005,2", "tfr,,,2005", 2},
	} {
		got, ok := dataset(t, c.rows).Value(key(t, c.key))
		if ok == math.IsNaN(c.want) || ok && math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s: got %v, %v; want %v", c.name, got, ok, c.want)
		}
	}
}

func TestLaterDataWinsInAnyGrouping(t *testing.T) {
	periods := dataset(t, "tfr,,,2005-2010,9 population,,,2005,9")
	years := dataset(t, "tfr,,,2005,2 tfr,,,2006,2 tfr,,,2007,2 "+
		"population,male,0+,2005,1 population,female,0+,2005,1")
	for _, k := range []string{"tfr,,,2005-2010", "population,,,2005"} {
		if got, _ := periods.Overlay(years).Value(key(t, k)); got != 2 {
			t.Errorf("%s with years laid over periods = %v, want 2", k, got)
		}
		if got, _ := years.Overlay(periods).Value(key(t, k)); got != 9 {
			t.Errorf("%s with periods laid over years = %v, want 9", k, got)
		}
	}
	if _, ok := years.Overlay(periods).Value(key(t, "population,male,,2005")); !ok {
		t.Error("a later total removed the pyramid")
	}
}

func TestAges(t *testing.T) {
	d := dataset(t, "mx,,0,2005,1 mx,,1-4,2005,1 mx,,0-4,2005,1 mx,,5+,2005,1")
	want := []data.Age{{0, 1}, {1, 5}, {5, data.OpenEnd}}
	if got := d.Ages("mx", data.BothSexes, data.Year(2005)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWriting(t *testing.T) {
	d := dataset(t, "tfr,,,2005-2010,2.202 population,female,80+,2008,76667864 asfr,,30,2008,0.1234567890123456")
	var text strings.Builder
	if err := data.WriteCSV(&text, d); err != nil {
		t.Fatal(err)
	}
	want := `location,series,sex,age,time,value
'=Nowhere,asfr,,30,2008,0.1234567890123456
'=Nowhere,population,female,80+,2008,76667864
'=Nowhere,tfr,,,2005-2010,2.202
`
	if text.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &text, want)
	}

	stored, err := json.Marshal(d)
	if err != nil {
		t.Fatal(err)
	}
	back := new(data.Dataset)
	if err := json.Unmarshal(stored, back); err != nil || !reflect.DeepEqual(back, d) {
		t.Errorf("JSON round trip gave %v, %v", back, err)
	}
}

func TestAllOfYieldsOneSeries(t *testing.T) {
	d := dataset(t, "a,,,2000,1 b,,,2000,2 b,,0-4,2001,3 b,,5-9,2001,4 b,male,,2000,5 c,,,2000,6")
	for series, want := range map[string][]float64{"a": {1}, "b": {2, 3, 4, 5}, "c": {6}, "absent": nil} {
		var got []float64
		for o := range d.AllOf(series) {
			got = append(got, o.Value)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", series, got, want)
		}
	}
}

func TestAYearFindsALongPeriodBehindShorterOnes(t *testing.T) {
	d := dataset(t, "tfr,,,2000-2010,1 tfr,,,2001-2003,2 tfr,,,2004,3")
	for year, want := range map[int]float64{1999: 0, 2000: 1, 2002: 2, 2003: 1, 2009: 1, 2010: 0} {
		if got, _ := d.Value(data.Key{Series: data.TFR, Time: data.Year(year)}); got != want {
			t.Errorf("%d: got %v, want %v", year, got, want)
		}
	}
}
