package source_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/model"
)

// sameFigures writes one set of invented figures three ways.
func sameFigures() (tidy, bulk, mixed map[string]string) {
	const (
		lead = "\ufeffSortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,Time,"
		row  = "1,792,,TUR,TR,792,4,Country/Area,922,Türkiye,2,Medium,"
		ages = "MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,"
	)
	all, pyramid, typed := "location,series,sex,age,time,value\n", "Age,M,F\n", "Fertility in Turkey\nYear"
	population, fertility, indicators := lead+ages+"PopMale,PopFemale\n", lead+ages+"ASFR\n", lead+"TFR,LExMale,LExFemale\n"
	for age := 0; age <= 100; age += 5 {
		label, span, men, women := fmt.Sprintf("%d-%d", age, age+4), 5, 3100-30*age, 3050-29*age
		if age == 100 {
			label, span = "100+", -1
		}
		all += fmt.Sprintf("Turkey,population,male,%[1]s,2000,%[2]d125\nTurkey,population,female,%[1]s,2000,%[3]d250\n", label, men, women)
		population += fmt.Sprintf(row+"2000,2000,%s,%d,%d,%d.125,%d.25\n", label, age, span, men, women)
		pyramid += fmt.Sprintf("%s,%d125,%d250\n", label, men, women)
	}
	for age := 15; age < 50; age += 5 {
		typed += fmt.Sprintf(";%d to %d", age, age+4)
	}
	bank, tfr, male, female := "Country Name,Country Code,Indicator Code", "\nTurkiye,TUR,SP.DYN.TFRT.IN", "\nTurkiye,TUR,SP.DYN.LE00.MA.IN", "\nTurkiye,TUR,SP.DYN.LE00.FE.IN"
	for year := 2000; year < 2020; year++ {
		fall := year - 2000
		all += fmt.Sprintf("Turkey,tfr,,,%[1]d,2.%[2]d\nTurkey,e0,male,,%[1]d,70\nTurkey,e0,female,,%[1]d,75\n", year, 60-2*fall)
		indicators += fmt.Sprintf(row+"%d,2.%d,70,75\n", year, 60-2*fall)
		bank, tfr, male, female = bank+fmt.Sprint(",", year), tfr+fmt.Sprint(",2.", 60-2*fall), male+",70", female+",75"
		typed += fmt.Sprint("\n", year)
		for i, rate := range []int{50, 160, 150, 90, 40, 25, 20} {
			age := 15 + 5*i
			all += fmt.Sprintf("Turkey,asfr,,%d-%d,%d,0.%03d5\n", age, age+4, year, rate-fall)
			fertility += fmt.Sprintf(row+"%[1]d,%[1]d,%[2]d-%[3]d,%[2]d,5,%[4]d.5\n", year, age, age+4, rate-fall)
			typed += fmt.Sprintf(";%d,5", rate-fall)
		}
	}
	return map[string]string{"tidy.csv": all},
		map[string]string{"WPP2024_Population.csv": population, "WPP2024_Fertility.csv": fertility, "WPP2024_Indicators.csv": indicators},
		map[string]string{"Turkey-2000.csv": pyramid, "API.csv": bank + tfr + male + female, "rates.csv": typed}
}

func fitFiles(t *testing.T, files map[string]string) *fit.Result {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	result, err := fit.Run(t.Context(), fit.Spec{Data: []string{dir}, Country: "TR", Budget: 300, Targets: []model.Target{{Series: "tfr"}, {Series: "asfr"}}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestLayoutDoesNotChangeTheFit(t *testing.T) {
	tidy, bulk, mixed := sameFigures()
	want := fitFiles(t, tidy)
	for name, files := range map[string]map[string]string{"bulk": bulk, "mixed": mixed} {
		got := fitFiles(t, files)
		if !slices.Equal(got.Data.Observations(), want.Data.Observations()) {
			t.Errorf("%s: the observations differ", name)
		}
		if got.Loss != want.Loss || !maps.Equal(got.Values(), want.Values()) {
			t.Errorf("%s: loss %v at %v, want %v at %v", name, got.Loss, got.Values(), want.Loss, want.Values())
		}
	}
}
