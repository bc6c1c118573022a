package place

import (
	"strconv"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/cohortfit/cohortfit/data"
)

// translations finds a country by the essence of its name in a widely used
// language. It is built only once a name has been missed in the index.
var translations = sync.OnceValue(func() map[string]data.Place {
	places := map[string]data.Place{}
	for _, dictionary := range []*display.Dictionary{
		display.Arabic, display.Chinese, display.Japanese, display.Korean, display.Russian, display.Indonesian, display.Hungarian,
		display.Polish, display.Dutch, display.Swedish, display.Italian, display.Turkish, display.Portuguese, display.German,
		display.Spanish, display.French, display.English, // the last wins where two languages clash
	} {
		namer := dictionary.Regions()
		for number := 1; number < firstRegion; number++ {
			region, err := language.EncodeM49(number)
			if p, listed := index()[strconv.Itoa(number)]; err == nil && listed {
				places[essence(namer.Name(region))] = p
			}
		}
	}
	delete(places, "")
	return places
})
