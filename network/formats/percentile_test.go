package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The samples are 1 to n, so a percentile is the least of them that has that share at or below it.
func TestAPercentileIsTheSampleOfTheNextRankUp(t *testing.T) {
	for _, n := range []int{1, 7, 30, 250} {
		series := "time,from,to,bandwidth\n"
		for i := range n {
			series += fmt.Sprintf("%d,A,B,%d\n", i, n-i)
		}
		path := filepath.Join(t.TempDir(), "series.csv")
		if err := os.WriteFile(path, []byte(series), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, permille := range []int{10, 333, 500, 644, 900, 950, 999, 1000} {
			want := 1
			for 1000*want < permille*n {
				want++
			}
			opt := Options{Demands: path, Series: fmt.Sprintf("%g%%", float64(permille)/10)}
			input, err := Read("links.csv", strings.NewReader("from,to,existing,new_cost\nA,B,0,1\n"), opt)
			if err != nil {
				t.Fatal(err)
			}
			if got := input.Instance.Demands[0].Bandwidth; got != float64(want) {
				t.Errorf("%s of 1 to %d is %g, want %d", opt.Series, n, got, want)
			}
		}
	}
}
