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

// LaTeX returns a table float that needs only the booktabs package.
func (t *Table) LaTeX() string {
	escape := func(s string) string { return latexSpecial.Replace(text.Printable(s)) }
	columns := ""
	for _, numeric := range t.NumericColumns() {
		columns += map[bool]string{true: "r", false: "l"}[numeric]
	}
	var out strings.Builder
	out.WriteString("\\begin{table}[htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}\n\\caption{" + escape(t.Caption) + "}\\smallskip\n")
	out.WriteString("\\begin{tabular}{" + columns + "}\n\\toprule\n")
	for i, row := range escaped(t.Rows, escape) {
		out.WriteString(strings.Join(row, " & ") + " \\\\\n")
		if i == 0 {
			out.WriteString("\\midrule\n")
		}
	}
	out.WriteString("\\bottomrule\n\\end{tabular}\n\\end{table}\n")
	return out.String()
}
