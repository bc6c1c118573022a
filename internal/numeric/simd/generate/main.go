// Command generate writes those loops of package simd that are too long to write by hand.
package main

import (
	"log"

	"github.com/cohortfit/cohortfit/internal/build/vectorize"
)

func main() {
	file := vectorize.File{Package: "simd", Arguments: []vectorize.Argument{{Name: "v", Type: "operand"}}}
	file.Add("log", func(k *vectorize.Kernel) {
		k.Field("v.lanes").Store(k.Field("v.lanes").Load(1).Log())
	})
	file.Add("exp", func(k *vectorize.Kernel) {
		limited := k.Field("v.lanes").Load(1).Max(-vectorize.ExpLimit).Min(vectorize.ExpLimit)
		k.Field("v.lanes").Store(limited.ExpUnchecked())
	})
	if err := file.Write("."); err != nil {
		log.Fatal(err)
	}
}
