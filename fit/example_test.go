package fit_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/model"
)

func ExampleRun() {
	result, err := fit.Run(context.Background(), fit.Spec{Preset: "thesis"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, MSE %.6f\n", result.Status, result.Targets[0].MSE)
	fmt.Printf("τ at 30-34: %.3f\n", result.Values()["tau.30-34"])
	// Output:
	// converged, MSE 0.001707
	// τ at 30-34: 0.337
}

// Fix the child costs, and let the weight on children follow Turkey's TFR.
func ExampleRun_knots() {
	result, err := fit.Run(context.Background(), fit.Spec{
		Data:    []string{"builtin:turkey"},
		Set:     map[string][]float64{"tau": {0.3}, "epsilon": {1}, "subsistence": {0}},
		Knots:   map[string]int{"gamma": 3},
		Targets: []model.Target{{Series: "tfr"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range result.Parameters.Free() {
		fmt.Printf("%s = %.3f\n", p.Name, p.Value)
	}
	// Output:
	// gamma@2008 = 0.374
	// gamma@2013 = 0.382
	// gamma@2018 = 0.324
}

// A fit to simulated data recovers the values that made it.
func ExampleSimulate() {
	ctx := context.Background()
	simulated, err := fit.Simulate(ctx, fit.Spec{To: 2058, Set: map[string][]float64{"gamma": {0.6}, "epsilon": {0.5}}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := fit.Run(ctx, fit.Spec{Dataset: simulated, Preset: "basic"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("γ = %.4f, ε = %.4f\n", result.Values()["gamma"], result.Values()["epsilon"])
	// Output: γ = 0.6000, ε = 0.5000
}

func ExampleErrBadInput() {
	_, err := fit.Run(context.Background(), fit.Spec{Free: []model.Free{{Name: "gamma", Lower: 0.8, Upper: 0.2}}})
	fmt.Println(errors.Is(err, fit.ErrBadInput), err)
	// Output: true the bounds of gamma are reversed: write gamma=0.2:0.8
}
