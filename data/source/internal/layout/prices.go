package layout

// GDP per head in current prices is read, as it may be all that a user has, but never in silence.

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// inCurrentPrices goes by the first of the texts that tells the prices.
func inCurrentPrices(texts ...string) bool {
	for _, text := range texts {
		if current, told := cell.CurrentPrices(text); told {
			return current
		}
	}
	return false
}

func (p *plan) warnOfCurrentPrices() {
	p.warn(warning.CurrentPrices, "its GDP per head is in current prices, so a fit takes inflation for growth, "+
		"and overstates the growth of productivity: give constant prices, such as the World Bank's NY.GDP.PCAP.KD")
}

// checkPrices asks the indicator, unit and heading of each series of GDP per head, and then its captions and notes.
func (s *scan) checkPrices() {
	asked := map[[2]string]bool{}
	for _, f := range s.figures {
		names := [...]string{f.measure, at(s.cells, f.column)}
		if f.key.Series != data.GDPPerHead || asked[names] {
			continue
		}
		asked[names] = true
		texts := slices.Concat(names[:], s.titles, []string{s.sheet, s.stem()})
		if s.notesCurrentPrices {
			texts = append(texts, "current prices")
		}
		if inCurrentPrices(texts...) {
			s.warnOfCurrentPrices()
		}
	}
}
