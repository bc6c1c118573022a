package data

// A figure is regrouped in three nested steps: over years, within each year
// over sexes, and within each sex over ages. Each step prefers a figure that
// was observed as it is asked for to one that it must assemble.

import "slices"

// A period has a rate if minObservedYears in every perYears of its years have
// one. That bridges a gap in an annual series, but lets no single year speak
// for five.
const (
	minObservedYears = 3
	perYears         = 5
)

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
//
// Schooling without an age is that of adults: the first that is observed of the
// ages 15-64, 15+, 25-64 and 25+.
func (d *Dataset) Value(k Key) (float64, bool) {
	if v, ok := d.regroup(k); ok {
		return v, true
	}
	return d.deriveFertility(k)
}

// Ages returns the finest age groups that, at the given time, cover all ages
// of a series without gap or overlap. It returns nil if there are none.
func (d *Dataset) Ages(series string, sex Sex, t Time) []Age {
	groups := slices.Clone(d.series[series].byAge(sex, t))
	groups = slices.DeleteFunc(groups, func(o Observation) bool { return o.Age.IsZero() })
	var ages []Age
	partition(groups, allAges, narrowestFirst, func(o Observation) {
		ages = append(ages, o.Age)
	})
	slices.Reverse(ages)
	return ages
}

// regroup is Value from the key's own series alone.
func (d *Dataset) regroup(k Key) (float64, bool) {
	s := d.series[k.Series]
	if s == nil || (!s.hasAges && !k.Age.IsZero()) {
		return 0, false
	}
	if v, ok := s.overSexes(k); ok || isStock(k.Series) {
		return v, ok
	}
	return s.overYears(k)
}

// overYears sums a flow, or averages anything else, over the years of k.Time.
func (s *index) overYears(k Key) (float64, bool) {
	sum := 0.0
	observed := 0
	for year := k.Time.From; k.Time.Contains(year); year++ {
		if v, ok := s.inYear(k, year); ok {
			sum += v
			observed++
		}
	}
	if isFlow(k.Series) {
		return sum, observed == k.Time.Years()
	}
	mean := sum / float64(max(observed, 1))
	return mean, observed*perYears >= minObservedYears*k.Time.Years()
}

// inYear takes a year's figure from the shortest observed time that contains
// it. A flow is spread evenly over the years of that time.
func (s *index) inYear(k Key, year int) (value float64, found bool) {
	shortest := 0
	for _, t := range s.around(year) {
		if !t.Contains(year) || (found && t.Years() >= shortest) {
			continue
		}
		k.Time = t
		if v, ok := s.overSexes(k); ok {
			value = v
			found = true
			shortest = t.Years()
		}
	}
	if found && isFlow(k.Series) {
		value /= float64(shortest)
	}
	return value, found
}

// overSexes returns the figure at exactly k.Time, adding women to men where
// the series allows. A rate does not, since its mean would need the population.
func (s *index) overSexes(k Key) (float64, bool) {
	v, ok := s.overAges(k)
	if ok || k.Sex != BothSexes || !addsOverGroups(k.Series) {
		return v, ok
	}
	k.Sex = Female
	women, hasWomen := s.overAges(k)
	k.Sex = Male
	men, hasMen := s.overAges(k)
	return women + men, hasWomen && hasMen
}

// overAges returns the figure at exactly k.Time and k.Sex, from the widest age
// groups that make up k.Age. A mean weights each group by its width.
func (s *index) overAges(k Key) (float64, bool) {
	groups := s.byAge(k.Sex, k.Time)
	if len(groups) == 0 {
		return 0, false
	}
	byAge := func(o Observation, age Age) int { return o.Age.compare(age) }
	if i, ok := slices.BinarySearchFunc(groups, k.Age, byAge); ok {
		return groups[i].Value, true
	}
	if k.Series == Schooling && k.Age.IsZero() {
		return adultSchooling(groups)
	}

	wanted := k.Age.explicit()
	sum := 0.0
	if addsOverGroups(k.Series) {
		ok := partition(groups, wanted, widestFirst, func(o Observation) {
			sum += o.Value
		})
		return sum, ok
	}
	if wanted.To == OpenEnd {
		return 0, false // a mean over an open group would need the population
	}
	ok := partition(groups, wanted, widestFirst, func(o Observation) {
		sum += o.Value * o.Age.width()
	})
	return sum / wanted.width(), ok
}
