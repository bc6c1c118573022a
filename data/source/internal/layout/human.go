package layout

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// humanDatabase is the layout of the Human Fertility and Mortality Databases,
// whose title gives the place, then the table, then for a life table the sex.
func humanDatabase(h header) (*plan, error) {
	title := strings.Join(h.titles, " ")
	if !strings.Contains(cell.Fold(title), "last modified") || h.column("year", "cohort") < 0 || len(h.names) < 2 {
		return nil, nil
	}
	where, about, _ := strings.Cut(title, ",")
	about, _, _ = strings.Cut(cell.Fold(about), "last modified")
	if h.has("cohort") || strings.Contains(about, "cohort") {
		return nil, h.Errorf("%w: its figures are by cohort; give the table by year and age", ErrUnknown)
	}
	p := newPlan(h, "Human Mortality Database")
	p.time, p.age, p.code, p.inclusive = h.column("year"), h.column("age"), h.column("code", "popname"), true
	if p.code < 0 {
		p.where = strings.TrimPrefix(strings.TrimSpace(where), "The ")
	}
	said := cell.Title(about)
	p.whole = measure("", cell.Standard, said.Sex)
	p.addNamed(map[string]cell.Meaning{"asfr": measure(data.ASFR, 0, ""), "tfr": measure(data.TFR, 0, "")})
	if len(p.values) > 0 || said.Series == data.Births && !h.has("male") {
		p.credit = "Human Fertility Database (MPIDR and VID)"
	}
	p.addNamed(map[string]cell.Meaning{"mx": unColumns["mx"], "ex": unColumns["ex"]})
	if len(p.values) == 0 && !strings.Contains(about, "exposure") && !strings.Contains(about, "deaths") &&
		slices.Contains([]string{data.Population, data.DeathRate, data.E0, data.Births}, said.Series) {
		p.addNamed(map[string]cell.Meaning{
			"female": measure(said.Series, 0, data.Female), "male": measure(said.Series, 0, data.Male), "total": measure(said.Series, 0, ""),
		})
	}
	if len(p.values) == 0 && h.delimiter == ' ' {
		return nil, h.Errorf("%w: give a table of population, births, fertility rates, death rates or life expectancy", ErrUnknown)
	} else if len(p.values) == 0 {
		return nil, nil
	}
	p.label = p.humanLabel
	return p, nil
}

// humanLabel reads "12-" as age 12, and of the two counts around a change of territory keeps the later.
func (p *plan) humanLabel(cells []string, m *cell.Meaning) bool {
	if age, lowest := strings.CutSuffix(at(cells, p.age), "-"); lowest {
		m.Age, m.HasAge = cell.Age(age)
	}
	year := at(cells, p.time)
	m.Time, m.HasTime = cell.Calendar(strings.TrimRight(year, "+-"))
	return !m.HasTime || !strings.HasSuffix(year, "-")
}
