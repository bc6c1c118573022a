package main

import (
	"math"
	"testing"
)

// Pearl and Reed (1920) fitted this curve through three of the censuses, and found r = 0.0313 and K = 197 million.
func TestFitIsNearPearlAndReed(t *testing.T) {
	result, err := calibrate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	got := result.Values()
	if math.Abs(got["rate"]/0.0313-1) > 0.02 || math.Abs(got["capacity"]/197e6-1) > 0.05 || *result.Targets[0].R2 < 0.999 {
		t.Errorf("got %v with R² %v", got, *result.Targets[0].R2)
	}
}
