package table

import (
	"regexp"
	"strings"

	"example.com/brownfield/internal/text"
)

// An underscore between letters is no emphasis, so VPR_SP stays readable.
var markdownSpecial = regexp.MustCompile("[\\\\`*\\[\\]<>|&~$#@]|\\b_|_\\b|://")

// EscapeMarkdown makes text show as it is, on one line.
func EscapeMarkdown(s string) string {
	return markdownSpecial.ReplaceAllString(text.Printable(s), `\$0`)
}

var latexSpecial = strings.NewReplacer(
	`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-", "–", "--", "†", `\dag{}`, "§", `\S{}`, "×", `$\times$`,
	"±", `$\pm$`, "γ", `$\gamma$`, "θ", `$\theta$`, "²", `$^2$`, "′", "$'$",
)

// LaTeX returns a table float, or one a page, that needs only the booktabs package.
func (t *Table) LaTeX() string {
	escape := func(s string) string { return latexSpecial.Replace(text.Printable(s)) }
	columns := ""
	for _, numeric := range t.NumericColumns() {
		columns += map[bool]string{true: "r", false: "l"}[numeric]
	}
	const pageRows = 45
	var out strings.Builder
	rows, caption := escaped(t.Rows, escape), "\\caption{"+escape(t.Caption)+"}\\smallskip\n"
	for from := 1; from == 1 || from < len(rows); from += pageRows {
		out.WriteString("\\begin{table}[htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n" + caption)
		out.WriteString("\\begin{tabular}{" + columns + "}\n\\toprule\n" + strings.Join(rows[0], " & ") + " \\\\\n\\midrule\n")
		for _, row := range rows[from:min(from+pageRows, len(rows))] {
			out.WriteString(strings.Join(row, " & ") + " \\\\\n")
		}
		out.WriteString("\\bottomrule\n\\end{tabular}\n\\end{table}\n")
		caption = "\\tablename~\\thetable, continued\\par\\smallskip\n"
	}
	return out.String()
}
