package table_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/testkit"
)

func awkwardTables() (tables []*table.Table) {
	summary := &table.Table{Caption: "50% of a_b ÷ θ †"}
	summary.Add("demands", "solver", "runs", "failed", "optimal (%)", "mean ratio", "worst", "time (ms)")
	for _, solver := range []string{"sp", "ga0:generations=2500,population=100", strings.Repeat("WM@", 30), `[a] \b & {c}`} {
		for range 15 {
			summary.Add("4950†", solver, "5000", "0", "100.0 (88.6–100.0)", "1.00000 (1.00000–1.00000)", "Inf", "10012 (10001–10023)")
		}
	}
	wide := &table.Table{}
	for range 3 {
		wide.Add(slices.Repeat([]string{"1234567.89"}, 20)...)
	}
	return []*table.Table{summary, wide}
}

func TestNoCellIsLostInBreakingATable(t *testing.T) {
	tables := awkwardTables()
	if n := strings.Count(tables[0].LaTeX(), "10023)"); n != 60 {
		t.Errorf("the long table has %d of 60 rows", n)
	}
	tex := tables[1].LaTeX()
	if n, parts := strings.Count(tex, "1234567.89"), strings.Count(tex, `\toprule`); parts < 2 || n != 3*(18+2*parts) {
		t.Errorf("the wide table has %d cells in %d parts", n, parts)
	}
}

func TestTheTablesFitAnArticle(t *testing.T) {
	testkit.NeedProgram(t, "pdflatex")
	if testing.Short() {
		t.Skip("runs pdflatex")
	}
	var body strings.Builder
	for _, each := range awkwardTables() {
		body.WriteString(each.LaTeX() + "\\clearpage\n")
	}
	committed := testkit.Must(filepath.Glob("../../results/tables/*.tex"))(t)
	for _, path := range committed {
		body.WriteString("\\typeout{table " + filepath.Base(path) + "}\n" + string(testkit.Must(os.ReadFile(path))(t)) + "\\clearpage\n")
	}
	if len(committed) == 0 {
		t.Error("the report's tables were not found")
	}
	fault := regexp.MustCompile(`(?m)^(table .*\n+)?.*(Overfull \\hbox|Float too large).*`)
	for _, size := range []string{"10pt", "12pt"} {
		cmd := exec.Command("pdflatex", "-halt-on-error", "-draftmode", "-no-shell-escape", "tables.tex")
		cmd.Dir = t.TempDir()
		document := `\documentclass[` + size + `]{article}\usepackage{booktabs}\begin{document}` + "\n" + body.String() + `\end{document}`
		if err := os.WriteFile(filepath.Join(cmd.Dir, "tables.tex"), []byte(document), 0o600); err != nil {
			t.Fatal(err)
		}
		log, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, log)
		}
		if faults := fault.FindAll(log, -1); len(faults) > 0 {
			t.Errorf("at %s:\n%s", size, faults)
		}
	}
}
