package table

import (
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
)

var latexSpecial = strings.NewReplacer(
	`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-", "–", "--", "†", `\dag{}`, "§", `\S{}`, "×", `$\times$`,
	"±", `$\pm$`, "÷", `$\div$`, "−", "$-$", "≤", `$\leq$`, "≥", `$\geq$`, "²", `$^2$`, "′", "$'$",
	"α", `$\alpha$`, "β", `$\beta$`, "γ", `$\gamma$`, "ε", `$\varepsilon$`, "θ", `$\theta$`, "λ", `$\lambda$`, "ρ", `$\rho$`,
)

// pageLines of a table leave room for the header and a long caption on the page of a 12 pt article.
const pageLines = 34

// LaTeX returns a table float that fits the text of an article and needs only the
// booktabs package. Cells are broken into lines where the width asks for it. What
// is still too wide, or too long for a page, is continued in further floats.
func (t *Table) LaTeX() string {
	rows := escaped(t.Rows, text.Printable)
	var out strings.Builder
	caption := `\caption{` + latexSpecial.Replace(text.Printable(t.Caption)) + `}\smallskip`
	for _, part := range fitWidth(rows, t.NumericColumns()) {
		for from, more := 1, true; more; more = from < len(rows) {
			out.WriteString("\\begin{table}[htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n" + caption + "\n")
			from = part.writePage(&out, from)
			out.WriteString("\\end{table}\n")
			caption = `\tablename~\thetable, continued\par\smallskip`
		}
	}
	return out.String()
}

// writePage writes the header and as many rows as fit a page, and returns the first that is left.
func (l layout) writePage(out *strings.Builder, row int) int {
	alignment := ""
	for _, c := range l {
		alignment += c.alignment()
	}
	out.WriteString("\\begin{tabular}{" + alignment + "}\n\\toprule\n" + l.line(0, "b") + "\\midrule\n")
	for lines := 0; row < len(l[0].cells) && (lines == 0 || lines+l.height(row) <= pageLines); row++ {
		out.WriteString(l.line(row, "t"))
		lines += l.height(row)
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n")
	return row
}

func (c *column) alignment() string {
	if c.numeric {
		return "r"
	}
	return "l"
}

// line writes a row, whose cells are level at their top (t) or bottom (b).
func (l layout) line(row int, level string) string {
	var cells []string
	for _, c := range l {
		lines := slices.Clone(c.cells[row])
		for i := range lines {
			lines[i] = latexSpecial.Replace(lines[i])
		}
		cell := strings.Join(lines, `\\`)
		if len(lines) > 1 {
			cell = `\begin{tabular}[` + level + `]{@{}` + c.alignment() + `@{}}` + cell + `\end{tabular}`
		}
		cells = append(cells, cell)
	}
	return strings.Join(cells, " & ") + " \\\\\n"
}
