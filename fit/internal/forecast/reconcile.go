package forecast

import "github.com/cohortfit/cohortfit/data"

// A cell is one value of a path.
type cell struct {
	*Path
	i int
}

func (c cell) value() float64 { return c.Values[c.i] }

// reconcile scales the parts of population and fertility, which were joined one
// by one or not at all, so that they add up to their joined totals.
func reconcile(paths []*Path, origin int) {
	cells, byAge := map[data.Key]cell{}, map[data.Key][]cell{}
	for _, p := range paths {
		for i, k := range p.Keys {
			if k.Time.To <= origin {
				continue
			}
			if cells[k] = (cell{p, i}); !k.Age.IsZero() {
				whole := data.Key{Series: k.Series, Time: k.Time}
				byAge[whole] = append(byAge[whole], cell{p, i})
			}
		}
	}
	for whole, parts := range byAge {
		switch whole.Series {
		case data.Population:
			reconcilePopulation(whole, parts, cells)
		case data.ASFR:
			reconcileFertility(whole.Time, parts, cells)
		}
	}
}

func scaleTo(total cell, parts []cell, weight func(data.Key) float64) (sum float64) {
	for _, part := range parts {
		sum += weight(part.Keys[part.i]) * part.value()
	}
	if total.Path == nil || sum <= 0 {
		return sum
	}
	for _, part := range parts {
		part.scale(part.i, total.value()/sum)
	}
	return total.value()
}

func reconcilePopulation(whole data.Key, parts []cell, cells map[data.Key]cell) {
	scaleTo(cells[whole], parts, func(data.Key) float64 { return 1 })
	for _, whole.Sex = range []data.Sex{data.Female, data.Male} {
		sum := 0.0
		for _, part := range parts {
			if part.Keys[0].Sex == whole.Sex {
				sum += part.value()
			}
		}
		if c, ok := cells[whole]; ok && c.value() > 0 {
			c.scale(c.i, sum/c.value())
		}
	}
}

func reconcileFertility(time data.Time, rates []cell, cells map[data.Key]cell) {
	width := func(k data.Key) float64 { return float64(k.Age.To - k.Age.From) }
	tfr := scaleTo(cells[data.Key{Series: data.TFR, Time: time}], rates, width)
	for _, rate := range rates {
		k := rate.Keys[rate.i]
		k.Series = data.ASFRShare
		if share, ok := cells[k]; ok && tfr > 0 && share.value() > 0 {
			share.scale(share.i, width(k)*rate.value()/tfr/share.value())
		}
	}
}
