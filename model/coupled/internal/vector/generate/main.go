// Command generate writes the kernels of package vector. Each kernel computes
// some of the equations in docs/models/coupled.md, and names them as that page's
// table does. Most quantities are a Value of seven vectors, one for each fertile
// age group. Paths such as "s.growth" name fields of the structs in ../state.go,
// and "p.gamma" one of ../parameters.go, which is generated from the table of parameters.
//
// Division, logarithms and exponentials take most of the time, so the kernels
// avoid them in three ways:
//
//   - Batched reciprocals. Divisors are joined into one Value, whose Reciprocal
//     costs a single division and three products for each further vector. That
//     is why a/b is often written b.Reciprocal().Mul(a).
//   - Cached powers. Adults keep their human capital H, so H^−α ages with them,
//     and a step computes it only for the youngest. See educate and reskill.
//   - A series-corrected Newton step, which usually finds the time on children
//     with one exponential and one logarithm. See timeshare.go.
//
// A lane must be right or unsound. Reciprocal, Log and Exp give NaN or ∞ where they
// cannot give the answer, and a kernel must carry that on to checkFinite. Min and Max
// keep a NaN only in their receiver, and IfLess only in the branch that it takes.
//
// Operations run in the order of the calls here, so moving a line can change the speed.
package main

import (
	"log"

	"github.com/cohortfit/cohortfit/internal/build/vectorize"
	"github.com/cohortfit/cohortfit/model/cohort"
)

const (
	groups        = cohort.Groups
	adult         = cohort.FirstAdult    // the index of ages 15-19
	retired       = cohort.FirstRetired  // the index of ages 65-69
	fertileGroups = cohort.FertileGroups // the number of groups from 15-19 to 45-49
	workingGroups = retired - adult      // the number of groups from 15-19 to 60-64
)

func main() {
	file := vectorize.File{
		Package: "vector",
		Arguments: []vectorize.Argument{
			{Name: "s", Type: "state"},
			{Name: "p", Type: "parameters"},
			{Name: "in", Type: "shared", Scalar: true},
			{Name: "born", Type: "upbringing"},
			{Name: "grown", Type: "upbringing"},
		},
	}
	add := func(name string, body func(kernel)) {
		file.Add(name, func(k *vectorize.Kernel) { body(kernel{Kernel: k}) })
	}
	add("start", kernel.start)
	add("raise", kernel.raise)
	add("derive", kernel.derive)
	add("reskill", kernel.reskill)
	add("educate", kernel.educate)
	add("produce", kernel.produce)
	add("aim", kernel.aim)
	add("solve", kernel.solve)
	add("advance", func(k kernel) { k.advance(k.survivors) })
	add("advanceWithMigrants", func(k kernel) { k.advance(k.survivorsAndMigrants) })
	if err := file.Write("."); err != nil {
		log.Fatal(err)
	}
}
