package source

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"testing"
	"time"
)

// BenchmarkOneCountry reads one country from a bulk CSV of COHORTFIT_BULK_MB
// megabytes. The targets are x-csv ≤ 2, peak-MB < 200 and tenth/whole near 0.1.
func BenchmarkOneCountry(b *testing.B) {
	megabytes, err := strconv.Atoi(cmp.Or(os.Getenv("COHORTFIT_BULK_MB"), "100"))
	if err != nil {
		b.Fatal(err)
	}
	whole, tenth := writeBulk(b, megabytes*1e6), writeBulk(b, megabytes*1e5)
	timed := func(total *time.Duration, read func(*testing.B, string), path string) {
		start := time.Now()
		read(b, path)
		*total += time.Since(start)
	}
	var bare, ours, oursTenth time.Duration
	peak := watchMemory()
	for b.Loop() {
		timed(&bare, barePass, whole)
		timed(&ours, loadOneCountry, whole)
		timed(&oursTenth, loadOneCountry, tenth)
	}
	b.ReportMetric(float64(ours)/float64(b.N), "ns/op")
	b.ReportMetric(float64(ours)/float64(bare), "x-csv")
	b.ReportMetric(float64(oursTenth)/float64(ours), "tenth/whole")
	b.ReportMetric(float64(peak())/1e6, "peak-MB")
}

func loadOneCountry(b *testing.B, path string) {
	const want = 2 * 21 * (2023 - 1950 + 1) // sexes, ages and observed years
	sets, err := Load(b.Context(), []Input{{Path: path}}, Options{Places: []string{"Turkey"}, Insist: true})
	if err != nil {
		b.Fatal(err)
	}
	if n := len(sets[0].Observations()); n < want {
		b.Fatalf("got %d observations, want at least %d", n, want)
	}
}

// barePass is encoding/csv at its quickest.
func barePass(b *testing.B, path string) {
	f, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer f.Close() //nolint:errcheck // it was only read
	r := csv.NewReader(bufio.NewReaderSize(f, 64<<10))
	r.ReuseRecord = true
	for err == nil {
		_, err = r.Read()
	}
	if !errors.Is(err, io.EOF) {
		b.Fatal(err)
	}
}

// writeBulk writes about size bytes in the layout of the WPP 2024 population
// file: made-up places and figures, with Türkiye in the middle.
func writeBulk(b *testing.B, size int) string {
	f, err := os.Create(filepath.Join(b.TempDir(), "bulk.csv"))
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(f)
	fmt.Fprintln(w, "\ufeffSortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,"+
		"LocTypeID,LocTypeName,ParentID,Location,VarID,Variant,"+
		"Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal")
	tails := bulkTails()
	for n, written, wantedDone := 0, 0, false; written < size || !wantedDone; n++ {
		place := fmt.Sprintf("%d,%d,,,,,4,Country/Area,922,Place %d,2,Medium,", n, 10_000+n, n)
		if written >= size/2 && !wantedDone {
			place = fmt.Sprintf("%d,792,,TUR,TR,792,4,Country/Area,922,Türkiye,2,Medium,", n)
			wantedDone = true
		}
		for _, tail := range tails {
			length, _ := w.WriteString(place + tail) // Flush reports the error
			written += max(length, 1)
		}
	}
	if err := errors.Join(w.Flush(), f.Sync(), f.Close()); err != nil {
		b.Fatal(err)
	}
	return f.Name()
}

// bulkTails returns one place's rows from the Time column on.
func bulkTails() (tails []string) {
	for year := 1950; year <= 2100; year++ {
		for age := 0; age <= 100; age += 5 {
			group, span := fmt.Sprintf("%d-%d", age, age+4), 5
			if age == 100 {
				group, span = "100+", -1
			}
			n := float64(year*(105-age)) / 67
			tail := fmt.Sprintf("%d,%d,%s,%d,%d,%.3f,%.3f,%.3f\n", year, year, group, age, span, n, n, 2*n)
			tails = append(tails, tail)
		}
	}
	return tails
}

// watchMemory samples the bytes that the runtime holds from the system, until
// the returned function is called for their peak.
func watchMemory() (peak func() uint64) {
	debug.FreeOSMemory()
	result := make(chan uint64)
	go func() {
		samples := []metrics.Sample{
			{Name: "/memory/classes/total:bytes"},
			{Name: "/memory/classes/heap/released:bytes"},
		}
		var most uint64
		for tick := time.Tick(10 * time.Millisecond); ; {
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case result <- most:
				return
			case <-tick:
			}
		}
	}()
	return func() uint64 { return <-result }
}
