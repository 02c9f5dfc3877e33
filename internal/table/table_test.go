package table

import (
	"strings"
	"testing"
)

func TestUsersTextStaysText(t *testing.T) {
	table := &Table{Caption: "50% of a_b", Rows: [][]string{{"name", "n"}, {"=1|<b>*x*\n[y]_ & $z$ \\", "-2.5"}, {"\x1b[2J", "1"}}}
	for got, want := range map[string]string{
		table.Markdown():    `| =1\|\<b\>\*x\* \[y\]\_ \& \$z\$ \\ |`,
		table.LaTeX():       `=1\textbar{}\textless{}b\textgreater{}{*}x{*} {[}y{]}\_ \& \$z\$ \textbackslash{} & -2.5 \\`,
		string(table.CSV()): "\"'=1|<b>*x*\n[y]_ & $z$ \\\",-2.5\n",
		table.Terminal():    "\n [2J",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("want %s in:\n%s", want, got)
		}
	}
}

func TestALongTableIsContinuedInLaTeX(t *testing.T) {
	long := &Table{}
	for range 1 + 46 {
		long.Add("cell")
	}
	if tex := long.LaTeX(); strings.Count(tex, "cell") != 2+46 || strings.Count(tex, `\begin{table}`) != 2 || strings.Count(tex, `\caption`) != 1 {
		t.Error(tex)
	}
}

func TestWhatRoundsToZeroHasNoSign(t *testing.T) {
	if tiny, small := Fixed(-1e-9, 2), Fixed(-0.02, 2); tiny != "0.00" || small != "-0.02" {
		t.Errorf("got %s and %s", tiny, small)
	}
}
