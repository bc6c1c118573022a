package layout

// Tables that stand side by side under one header, each with its own column of ages or years.

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// splitBlocks returns a plan for each. A block begins where a label's heading comes
// again after figures, and shares the labels of the first block that it lacks.
func (p *plan) splitBlocks(roles []role) []*plan {
	columns := [][]int{nil}
	hasFigures := false
	for i, r := range roles {
		isRepeat := r.Dimension != 0 && slices.ContainsFunc(roles[:i], func(e role) bool { return e.Name == r.Name })
		figuresFollow := slices.ContainsFunc(roles[i:], func(later role) bool { return later.figures != nil })
		if isRepeat && hasFigures && figuresFollow {
			columns = append(columns, nil)
			hasFigures = false
		}
		columns[len(columns)-1] = append(columns[len(columns)-1], i)
		hasFigures = hasFigures || r.figures != nil
	}

	var blocks []*plan
	for _, own := range columns {
		block := new(*p)
		block.warnings = slices.Clone(p.warnings)
		for d, label := range block.labels() {
			*label = p.chooseLabel(roles, own, d)
			if *label == absent && blocks != nil {
				*label = *blocks[0].labels()[d]
			}
		}
		block.settlePlace()
		for _, i := range own {
			if roles[i].figures != nil {
				block.values = append(block.values, *roles[i].figures)
			}
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// labels returns the plan's field for each dimension.
func (p *plan) labels() map[cell.Dimension]*int {
	return map[cell.Dimension]*int{
		cell.PlaceName:   &p.place,
		cell.PlaceCode:   &p.code,
		cell.PlaceNumber: &p.number,
		cell.TimeLabel:   &p.time,
		cell.AgeLabel:    &p.age,
		cell.AgeWidth:    &p.ageWidth,
		cell.LastAge:     &p.lastAge,
		cell.SexLabel:    &p.sex,
		cell.SeriesLabel: &p.series,
		cell.UnitLabel:   &p.unit,
		cell.Multiplier:  &p.multiplier,
	}
}

// settlePlace drops a column of places if they only group the countries.
func (p *plan) settlePlace() {
	if at(p.names, p.place) == "region" && strings.HasPrefix(at(p.names, p.code), "iso") {
		p.place = absent
	}
}

func (p *plan) isLabelOfAnyBlock(column int) bool {
	for _, block := range append([]*plan{p}, p.beside...) {
		for _, label := range block.labels() {
			if *label == column {
				return true
			}
		}
	}
	return false
}

// isTwin reports whether a column of labels that is not read says what another does: as its code, or as its region.
func (p *plan) isTwin(roles []role, column int) bool {
	chosen := *p.labels()[roles[column].Dimension]
	if chosen == absent {
		return true
	}
	partners := map[string]string{}
	for _, cells := range p.samples {
		label, other := at(cells, chosen), at(cells, column)
		if earlier, seen := partners[label]; seen && earlier != other {
			return false
		}
		partners[label] = other
	}
	return true
}
