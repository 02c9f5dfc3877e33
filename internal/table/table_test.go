package table

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/internal/text"
)

func TestNoSeparatorFreesAFormula(t *testing.T) {
	testkit.Seed()
	rapid.Check(t, func(t *rapid.T) {
		name := "x" + rapid.StringOf(rapid.SampledFrom([]rune(";\t\r\n=+-@'\" y"))).Draw(t, "name")
		csv := string((&Table{Rows: [][]string{{"link", name, "1"}}}).CSV())
		for _, cell := range strings.FieldsFunc(csv, func(r rune) bool { return strings.ContainsRune(";\t\r\n", r) }) {
			if strings.IndexAny(strings.TrimLeft(cell, `" `), "=+-@") == 0 {
				t.Fatalf("%q has the formula %q", csv, cell)
			}
		}
		if back := text.UnguardCell(text.GuardCell(name)); back != name {
			t.Fatalf("%q is read back as %q", name, back)
		}
	})
}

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
