package layout

import (
	"cmp"
	"fmt"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const (
	oldest     = 130 // the highest age at which a group may begin
	groupYears = 5   // the width of the usual age group
)

// remainingAges stands for an open group that begins where a table's other ages end.
var remainingAges = data.Age{From: data.OpenEnd, To: data.OpenEnd}

// startOpenGroups gives remainingAges its start, which may differ by place, sex and time.
func startOpenGroups(figures []*figure) {
	type schedule struct {
		group *collect.Group
		sex   data.Sex
		time  data.Time
	}
	scheduleOf := func(f *figure) schedule { return schedule{group: f.group, sex: f.key.Sex, time: f.key.Time} }

	ends := map[schedule]int{} // of the closed groups, where there is an open one
	for _, f := range figures {
		if f.key.Age == remainingAges {
			ends[scheduleOf(f)] = 0
		}
	}
	for _, f := range figures {
		if end, ok := ends[scheduleOf(f)]; ok && f.key.Age.To < data.OpenEnd {
			ends[scheduleOf(f)] = max(end, f.key.Age.To)
		}
	}
	for _, f := range figures {
		if f.key.Age == remainingAges {
			// With no other ages it says nothing that the total does not, so it stays out of every tiling.
			f.key.Age.From = cmp.Or(ends[scheduleOf(f)], oldest)
		}
	}
}

// widenAges reads ages 0, 5, 10, … or 0, 1, 5, … as the starts of groups. If
// they begin at birth, the last group is open.
func (s *scan) widenAges(figures []*figure) {
	if s.credit != "" && s.age != absent {
		return // a publisher's column of ages means what it says
	}
	starts := map[int]bool{}
	last := 0
	for _, f := range figures {
		age := f.key.Age
		if age.IsZero() {
			continue
		}
		isRange := !isSingleYear(age) && age.To != data.OpenEnd
		if isRange || !startsAbridgedGroup(age.From) {
			return
		}
		starts[age.From] = true
		last = max(last, age.From)
	}
	// It takes three in a row to show the step.
	if !starts[last-groupYears] || !starts[last-2*groupYears] {
		return
	}
	for _, f := range figures {
		age := &f.key.Age
		infants := age.From == 0 && starts[1]
		if !isSingleYear(*age) || infants {
			continue
		}
		if age.From == last && starts[0] {
			age.To = data.OpenEnd
		} else {
			age.To = groupEnd(age.From)
		}
	}
	s.warn(warning.AgesWidened, "took ages five years apart as the starts of groups: write them as 20-24 to be sure")
}

func isSingleYear(a data.Age) bool { return a.To == a.From+1 }

// startsAbridgedGroup reports whether an age is among 0, 1, 5, 10, …, as in an abridged life table.
func startsAbridgedGroup(age int) bool { return age <= 1 || age%groupYears == 0 }

// groupEnd returns the age at which the five-year group that holds age ends.
func groupEnd(age int) int { return age/groupYears*groupYears + groupYears }

// mothersGroups holds the five-year groups that stand behind the open ones at the ends of a fertility schedule.
var mothersGroups = map[data.Age]data.Age{
	{From: 0, To: 15}:            {From: 10, To: 15},
	{From: 0, To: 20}:            {From: 15, To: 20},
	{From: 45, To: data.OpenEnd}: {From: 45, To: 50},
}

// closeMothersAges reads <20 as 15-19 and 45+ as 45-49. Offices count the few
// births beyond those ages in these groups, and relate them to these groups' women.
func (s *scan) closeMothersAges(figures []*figure) {
	if series := figures[0].key.Series; series != data.ASFR && series != data.ASFRShare {
		return
	}
	given := map[data.Age]bool{}
	for _, f := range figures {
		given[f.key.Age] = true
	}
	for _, f := range figures {
		if closed, ok := mothersGroups[f.key.Age]; ok && !given[closed] {
			s.warn(warning.AgesClosed, fmt.Sprintf("read the mothers' ages %v as %v", f.key.Age, closed))
			f.key.Age = closed
		}
	}
}

// partSharedAges reads 0-5, 5-10, 10-15 as groups that end before their last number.
func (s *scan) partSharedAges(figures []*figure) {
	closed, starts := map[data.Age]bool{}, map[int]bool{}
	for _, f := range figures {
		if age := f.key.Age; !age.IsZero() {
			starts[age.From] = true
			closed[age] = age.To != data.OpenEnd && !isSingleYear(age)
		}
	}
	shared, parted := 0, 0
	for age, isClosed := range closed {
		if isClosed && starts[age.To-1] {
			shared++
		}
		if isClosed && starts[age.To] {
			parted++
		}
	}
	if shared == 0 || parted > 0 || s.credit != "" {
		return
	}
	for _, f := range figures {
		if closed[f.key.Age] {
			f.key.Age.To--
		}
	}
	s.warn(warning.AgesParted, "its age groups share their ends, so one such as 5-10 is taken to be 5-9")
}
