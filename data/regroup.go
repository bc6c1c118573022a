package data

import "slices"

// Value returns the figure for a key, regrouping the observations if they do
// not hold it as asked, and reports whether they support one.
//
// Over ages and sexes, counts and shares are summed and rates are averaged;
// the groups must fill the wanted one exactly, and none is counted twice. Over
// time, a flow is the sum of all its years, a rate is the mean of at least
// three in five of its years, and a population belongs to its own year alone.
// A year without a figure of its own takes it from the period around it.
//
// Of TFR, ASFR and ASFR shares, a missing one is derived from the others. The
// GRR is the TFR over 2.05, for 105 boys to 100 girls.
func (d *Dataset) Value(k Key) (float64, bool) {
	if v, ok := d.regroup(k); ok {
		return v, true
	}
	return d.deriveFertility(k)
}

// Ages returns the finest age groups that, at the given time, cover all ages
// of a series without gap or overlap. It returns nil if there are none.
func (d *Dataset) Ages(series string, sex Sex, t Time) []Age {
	groups := slices.DeleteFunc(slices.Clone(d.series[series].byAge(Key{Sex: sex, Time: t})),
		func(o Observation) bool { return o.Age.IsZero() })
	var ages []Age
	tile(groups, Age{0, OpenEnd}, narrowestFirst, func(o Observation) { ages = append(ages, o.Age) })
	slices.Reverse(ages)
	return ages
}

func (d *Dataset) regroup(k Key) (float64, bool) {
	s := d.series[k.Series]
	if s == nil || !s.hasAges && !k.Age.IsZero() {
		return 0, false
	}
	if v, ok := s.overSexes(k); ok || isStock(k.Series) {
		return v, ok
	}
	sum, found := 0.0, 0
	for year := k.Time.From; k.Time.Contains(year); year++ {
		if v, ok := s.inYear(k, year); ok {
			sum += v
			found++
		}
	}
	if isFlow(k.Series) {
		return sum, found == k.Time.Years()
	}
	return sum / float64(max(found, 1)), 5*found >= 3*k.Time.Years()
}

// inYear takes a year's figure from the shortest observed time that contains it.
func (s *index) inYear(k Key, year int) (value float64, found bool) {
	shortest := 0
	for _, t := range s.times {
		if !t.Contains(year) || found && t.Years() >= shortest {
			continue
		}
		k.Time = t
		if v, ok := s.overSexes(k); ok {
			value, found, shortest = v, true, t.Years()
		}
	}
	if found && isFlow(k.Series) {
		value /= float64(shortest)
	}
	return value, found
}

func (s *index) overSexes(k Key) (float64, bool) {
	if v, ok := s.overAges(k); ok || k.Sex != BothSexes || !addsOverGroups(k.Series) {
		return v, ok
	}
	k.Sex = Female
	women, hasWomen := s.overAges(k)
	k.Sex = Male
	men, hasMen := s.overAges(k)
	return women + men, hasWomen && hasMen
}

func (s *index) overAges(k Key) (float64, bool) {
	groups := s.byAge(k)
	if len(groups) == 0 {
		return 0, false
	}
	for _, o := range groups {
		if o.Age == k.Age {
			return o.Value, true
		}
	}
	wanted, sum := k.Age.explicit(), 0.0
	if addsOverGroups(k.Series) {
		ok := tile(groups, wanted, widestFirst, func(o Observation) { sum += o.Value })
		return sum, ok
	}
	if wanted.To == OpenEnd {
		return 0, false // a mean over an open group would need the population
	}
	ok := tile(groups, wanted, widestFirst, func(o Observation) { sum += o.Value * float64(o.Age.To-o.Age.From) })
	return sum / float64(wanted.To-wanted.From), ok
}

type preference bool

const (
	widestFirst    preference = true
	narrowestFirst preference = false
)

// tile looks among groups, which are sorted by age, for some that fill wanted
// exactly. If it finds them it visits each, oldest first.
func tile(groups []Observation, wanted Age, prefer preference, visit func(Observation)) bool {
	var deadEnd [OpenEnd + 1]bool
	var fill func(from int) bool
	fill = func(from int) bool {
		if from == wanted.To || wanted.To == OpenEnd && from > wanted.From && endsLife(groups, from) {
			return true
		}
		if from < 0 || from > min(wanted.To, OpenEnd) || deadEnd[from] {
			return false
		}
		deadEnd[from] = true
		starting := startingAt(groups, from)
		for i, o := range starting {
			if prefer == widestFirst {
				o = starting[len(starting)-1-i]
			}
			if !o.Age.IsZero() && fill(o.Age.To) {
				visit(o)
				return true
			}
		}
		return false
	}
	return fill(wanted.From)
}

// endsLife reports whether age closes a table that stops at 99 or later with no open group.
func endsLife(groups []Observation, age int) bool {
	return age >= 100 && !slices.ContainsFunc(groups, func(o Observation) bool { return o.Age.To > age })
}

func startingAt(groups []Observation, age int) []Observation {
	byStart := func(o Observation, age int) int { return o.Age.From - age }
	first, _ := slices.BinarySearchFunc(groups, age, byStart)
	end, _ := slices.BinarySearchFunc(groups, age+1, byStart)
	return groups[first:end]
}

const birthsPerGirl = 2.05

var fertileAges = Age{15, 50}

func (d *Dataset) deriveFertility(k Key) (float64, bool) {
	get := func(series string, age Age) (float64, bool) { return d.regroup(Key{series, k.Sex, age, k.Time}) }
	width := func(a Age) float64 { return float64(a.To - a.From) }
	switch {
	case k.Series == TFR && k.Age.IsZero():
		if mean, ok := get(ASFR, fertileAges); ok {
			return mean * width(fertileAges), true
		}
		grr, ok := get(GRR, Age{})
		return grr * birthsPerGirl, ok
	case k.Series == GRR:
		tfr, ok := d.Value(Key{TFR, k.Sex, k.Age, k.Time})
		return tfr / birthsPerGirl, ok
	case k.Series == ASFR && !k.Age.IsZero():
		share, hasShare := get(ASFRShare, k.Age)
		tfr, hasTFR := get(TFR, Age{})
		return tfr * share / width(k.Age), hasShare && hasTFR
	case k.Series == ASFRShare && !k.Age.IsZero():
		rate, hasRate := get(ASFR, k.Age)
		if mean, ok := get(ASFR, fertileAges); ok && hasRate && mean > 0 {
			return rate * width(k.Age) / (mean * width(fertileAges)), true
		}
	}
	return 0, false
}
