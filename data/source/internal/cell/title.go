package cell

import "github.com/cohortfit/cohortfit/data"

var (
	// otherMeasures turn a title about a series into one about something else.
	otherMeasures = words(`density|growth|change|median|urban|rural|crude|infant|child|maternal|under-five|healthy|cohort|dependency|share|wanted|` +
		`adolescent|sex ratio of|foreign|[ie]m?migra\w+|(?:un)?employ\w+|married|marriages|literate|enrol\w+|probabilit\w+|survivors|n?[ql]x`)
	deaths = words(`deaths`)
	rates  = words(`rates?`)
	aged   = words(`aged `)
	atAge  = words(`at (?:exact )?(?:age )?`)
)

// Title reads what it can from free text. It gives no series for a title that is [OffTopic].
func Title(text string) Meaning {
	m, rest := describe(text)
	if offTopic(m, rest) {
		m.Series = ""
	}
	lead := aged
	if m.Series == data.E0 {
		lead = atAge
	}
	if at := lead.FindStringIndex(rest); at != nil && (m.Series == data.E0 || IsCount(m.Series)) {
		if span := agePhrase.FindStringIndex(rest[at[1]:]); span != nil && span[0] == 0 {
			m.Age, m.HasAge = Age(rest[at[1]:][:span[1]])
		}
	}
	m.Projected = false // a title may speak of "estimates and projections"
	return m
}

// OffTopic reports whether a title speaks of something that is no series, such as deaths or the urban population.
func OffTopic(title string) bool { return offTopic(describe(title)) }

func offTopic(m Meaning, rest string) bool {
	return otherMeasures.MatchString(rest) ||
		m.Series != data.DeathRate && deaths.MatchString(rest) ||
		IsCount(m.Series) && (rates.MatchString(rest) || !m.Unit.Suits(m.Series))
}
