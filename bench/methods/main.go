// Command methods fits every country with each search method, and prints how
// near each comes to the lowest losses known.
package main

import (
	"context"
	"fmt"
	"log"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"github.com/cohortfit/cohortfit/bench/internal/known"
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
)

func main() {
	var (
		path    = pflag.String("data", "", "the data of all countries")
		table   = pflag.String("known", "", "CSV of the lowest known losses: code, and a column for each preset")
		presets = pflag.StringSlice("presets", []string{"structural"}, "presets")
		methods = pflag.StringSlice("methods", fit.Methods(), "methods")
		seeds   = pflag.UintSlice("seeds", []uint{0}, "seeds")
		budget  = pflag.Int("budget", 0, "evaluations for each fit; 0 for the default")
	)
	pflag.Parse()
	countries, err := fit.LoadData(context.Background(), fit.Spec{Data: []string{*path}})
	if err != nil {
		log.Fatal(err)
	}
	countries = slices.DeleteFunc(countries, func(d *data.Dataset) bool { return d.Place.Region })

	fmt.Println("| Preset | Method | Seed | Within 1% | Within 5% | Over 1% better | Mean evaluations | Seconds |\n|---|---|--:|--:|--:|--:|--:|--:|")
	for _, preset := range *presets {
		best, err := known.Read(*table, preset)
		if err != nil {
			log.Fatal(err)
		}
		for _, method := range *methods {
			for _, seed := range *seeds {
				if err := printRow(countries, best, fit.Spec{Preset: preset, Method: method, Seed: uint64(seed), Budget: *budget, Workers: 1}); err != nil {
					log.Fatal(err)
				}
			}
		}
	}
}

func printRow(countries []*data.Dataset, best known.Losses, spec fit.Spec) error {
	began := time.Now()
	results := make([]*fit.Result, len(countries))
	var fits errgroup.Group
	fits.SetLimit(runtime.GOMAXPROCS(0))
	for i, country := range countries {
		spec := spec
		spec.Dataset = country
		fits.Go(func() (err error) {
			results[i], err = fit.Run(context.Background(), spec)
			return err
		})
	}
	if err := fits.Wait(); err != nil {
		return err
	}
	found, evaluations := known.Losses{}, 0
	for _, r := range results {
		found[r.Place.Code] = r.Loss
		evaluations += r.Evaluations
	}
	fmt.Printf("| %s | %s | %d | %.1f%% | %.1f%% | %.1f%% | %d | %.1f |\n", spec.Preset, spec.Method, spec.Seed,
		best.PercentWithin(found, 0.01), best.PercentWithin(found, 0.05), best.PercentWithin(found, -0.01),
		evaluations/len(results), time.Since(began).Seconds())
	return nil
}
