package data

import "slices"

// An index finds the observations of one series.
type index struct {
	all     []Observation                // a slice of the dataset's own
	longest int                          // the most years in one of the times
	times   []Time                       // sorted, each once
	groups  map[sexAndTime][]Observation // sorted by age; slices of the dataset's own observations
	hasAges bool                         // false if every observation is of all ages
}

// A sexAndTime picks one table of age groups out of a series.
type sexAndTime struct {
	sex  Sex
	time Time
}

// indexSeries returns the index of each series among observations that are sorted by key.
func indexSeries(sorted []Observation) map[string]*index {
	series := map[string]*index{}
	for len(sorted) > 0 {
		k := &sorted[0].Key
		end := 1
		for end < len(sorted) && sorted[end].compareExceptAge(k) == 0 {
			end++
		}
		s := series[k.Series]
		if s == nil {
			s = &index{all: sorted[:0], groups: map[sexAndTime][]Observation{}}
			series[k.Series] = s
		}
		s.add(sorted[:end])
		sorted = sorted[end:]
	}
	for _, s := range series {
		slices.SortFunc(s.times, Time.compare)
		s.times = slices.Compact(s.times)
	}
	return series
}

// add records the age groups of one sex at one time.
func (s *index) add(groups []Observation) {
	last := &groups[len(groups)-1]
	s.all = s.all[:len(s.all)+len(groups)] // they follow the earlier ones
	s.longest = max(s.longest, last.Time.Years())
	s.times = append(s.times, last.Time)
	s.groups[sexAndTime{sex: last.Sex, time: last.Time}] = groups
	if !last.Age.IsZero() { // the zero Age sorts first
		s.hasAges = true
	}
}

// around returns the times that begin late enough, and early enough, to contain a year.
func (s *index) around(year int) []Time {
	byStart := func(t Time, year int) int { return t.From - year }
	first, _ := slices.BinarySearchFunc(s.times, year-s.longest+1, byStart)
	end, _ := slices.BinarySearchFunc(s.times, year+1, byStart)
	return s.times[first:end]
}

// byAge returns the observations of a sex at a time. The nil index, of a series that is absent, has none.
func (s *index) byAge(sex Sex, t Time) []Observation {
	if s == nil {
		return nil
	}
	return s.groups[sexAndTime{sex: sex, time: t}]
}
