package mcmc

// A curved or many-moded density is nearly normal piece by piece. An atlas cuts
// the box into cells, as a regression tree does, and fits a normal distribution
// to the archive's points in each. A cut is at the mean of whichever coordinate
// makes the points likeliest under the two normals that result.

import (
	"math"
	"slices"
)

const (
	// pointsPerDimension is the least in a cell from which its covariance is worth estimating.
	pointsPerDimension = 6
	// pointsPerCut is as many as it takes to choose a good cut.
	pointsPerCut = 256
)

// An atlas is a binary tree whose leaves are cells. The zero atlas has none.
type atlas struct {
	Nodes []node // the root first
	Cells []cell
}

// A node sends a point on to one of two others or, if it is a leaf, names its cell.
type node struct {
	IsLeaf     bool
	Cell       int
	Coordinate int
	At         float64
	Children   [2]int // for points whose coordinate is below At, and for the rest
}

// A cell holds a normal distribution: Mean + Factor·z, for standard normal z.
type cell struct {
	Mean []float64
	// Factor is the covariance's lower Cholesky factor, and Inverse its inverse, row by row.
	Factor, Inverse []float64
	LogVolume       float64 // the logarithm of Factor's determinant
	Share           float64 // of all the points
	LogShare        float64
}

// suits reports whether every path through the tree ends in a cell, and every cell has so many dimensions.
func (a *atlas) suits(dim int) bool {
	for i, n := range a.Nodes {
		isLater := func(child int) bool { return i < child && child < len(a.Nodes) }
		isLeaf := n.IsLeaf && isIndex(n.Cell, len(a.Cells))
		isFork := !n.IsLeaf && isIndex(n.Coordinate, dim) && isLater(n.Children[0]) && isLater(n.Children[1])
		if !isLeaf && !isFork {
			return false
		}
	}
	isOdd := func(c cell) bool { return len(c.Mean) != dim || len(c.Factor) != dim*dim || len(c.Inverse) != dim*dim }
	return (len(a.Nodes) > 0 || len(a.Cells) == 0) && !slices.ContainsFunc(a.Cells, isOdd)
}

func (a *atlas) cellOf(point []float64) int {
	n := &a.Nodes[0]
	for !n.IsLeaf {
		side := 1
		if point[n.Coordinate] < n.At {
			side = 0
		}
		n = &a.Nodes[n.Children[side]] // an index, since a branch here would be mispredicted half the time
	}
	return n.Cell
}

// pick takes a uniform number to a cell, so that each has the chance of its share.
func (a *atlas) pick(uniform float64) int {
	for i := range a.Cells {
		uniform -= a.Cells[i].Share
		if uniform < 0 {
			return i
		}
	}
	return len(a.Cells) - 1
}

// newAtlas makes up to 2^depth cells. It returns the zero atlas if the points do not yet span every direction.
func newAtlas(points [][]float64, depth int) atlas {
	var a atlas
	if whole, ok := fitCell(points); ok {
		a.grow(points, whole, 1, depth)
	}
	return a
}

// grow adds the tree for some points, whose own cell and share are given, and returns its root.
func (a *atlas) grow(points [][]float64, whole cell, share float64, depth int) int {
	root := len(a.Nodes)
	a.Nodes = append(a.Nodes, node{IsLeaf: true, Cell: len(a.Cells)})
	least := pointsPerDimension * len(whole.Mean)
	if depth > 0 && len(points) >= 2*least {
		cut := bestCut(points)
		below, above := cut.divide(points)
		lower, lowerOK := fitCell(below)
		upper, upperOK := fitCell(above)
		if lowerOK && upperOK && min(len(below), len(above)) >= least {
			perPoint := share / float64(len(points))
			cut.Children[0] = a.grow(below, lower, perPoint*float64(len(below)), depth-1)
			cut.Children[1] = a.grow(above, upper, perPoint*float64(len(above)), depth-1)
			a.Nodes[root] = cut
			return root
		}
	}
	whole.Share = share
	whole.LogShare = math.Log(share)
	a.Cells = append(a.Cells, whole)
	return root
}

// divide reorders the points, so that those below the cut come first.
func (n node) divide(points [][]float64) (below, above [][]float64) {
	count := 0
	for i, p := range points {
		if p[n.Coordinate] < n.At {
			points[count], points[i] = p, points[count]
			count++
		}
	}
	return points[:count], points[count:]
}

// bestCut tries each coordinate on an evenly spaced sample of the points.
func bestCut(points [][]float64) (best node) {
	size := min(len(points), pointsPerCut)
	sample := make([][]float64, size)
	for i := range sample {
		sample[i] = points[i*len(points)/size]
	}
	c := newCloud(sample)
	all := c.moments(slices.Repeat([]float64{1}, size))
	isBelow := make([]float64, size)
	highest := math.Inf(-1)
	for j, mean := range c.mean {
		for i, deviation := range c.coordinate(j) {
			isBelow[i] = 0
			if deviation < 0 {
				isBelow[i] = 1
			}
		}
		below := c.moments(isBelow)
		if score := below.logLikelihood() + all.without(below).logLikelihood(); score > highest {
			highest = score
			best = node{Coordinate: j, At: mean}
		}
	}
	return best
}
