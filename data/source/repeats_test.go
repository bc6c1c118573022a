package source

import (
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestARepeatMayDifferInItsLastDigits(t *testing.T) {
	checkSamples(t, []sample{
		{
			name:    "last-digit.csv",
			content: "Country,Year,TFR\nPeru,2010,2.5123456789012345\nPeru,2010,2.512345678901235\n",
			want:    "tfr,,,2010,2.512345678901235",
		},
		{
			name:    "noted.csv",
			content: "Country,Year,TFR,Survey\nPeru,2010,2.5123456789012345,DHS\nPeru,2010,2.512345678901235,MICS\n",
			want:    "tfr,,,2010,2.512345678901235", warnings: "passed-over",
		},
		{
			name: "two-headings.csv",
			content: "Country Name,Time,a [NY.GDP.PCAP.KD],b [NY.GDP.PCAP.KN]\n" +
				"Peru,2010,5123.456789012345,5123.45678901\n",
			want: "gdp_per_head,,,2010,5123.45678901",
		},
	})
	onePerson := text("a.csv", "Country,Year,Population\nChina,2010,1340000000\nChina,2010,1340000001\n")
	_, err := loadToy(t.Context(), []Input{onePerson}, Options{})
	testenv.Refused(t, err, "remove one of the rows")
}
