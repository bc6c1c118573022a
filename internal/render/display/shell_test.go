package display

import "testing"

func TestPOSIXShell(t *testing.T) {
	got := POSIXShell("fit", "--set", "tau=0.7,0.2", "", "a b", "it's $(x)", "a;b")
	want := `fit --set tau=0.7,0.2 '' 'a b' 'it'\''s $(x)' 'a;b'`
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWordsAreQuotedForWindows(t *testing.T) {
	for word, want := range map[string]string{
		`C:\runs\kenya-2`: `C:\runs\kenya-2`,
		``:                `""`,
		`my runs\R&D`:     `"my runs\R&D"`,
		`my runs\`:        `"my runs\\"`,
		`tau=0.7,0.2`:     `"tau=0.7,0.2"`,
		`@1980`:           `"@1980"`,
		`it's`:            `"it's"`,
		`tau+20%`:         `"tau+20%"`,
		`%PATH%`:          `^"^%PATH^%^"`,
		`"R&D\" m.py`:     `^"\^"R^&D\\\^" m.py^"`,
	} {
		if got := quoteWindows(word); got != want {
			t.Errorf("%s: got %s, want %s", word, got, want)
		}
	}
}
