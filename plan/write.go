package plan

import (
	"context"
	"fmt"
	"io"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/document"
	"example.com/brownfield/plan/internal/page"
	"example.com/brownfield/plots"
)

// WriteText writes the summary for a terminal, with about so many links, or
// all of them for zero.
func (p *Plan) WriteText(w io.Writer, links int) error {
	_, err := io.WriteString(w, p.answer.Text(links))
	return err
}

// WriteCSV writes a row for every link in every year.
func (p *Plan) WriteCSV(w io.Writer) error {
	_, err := w.Write(p.answer.CSV())
	return err
}

// WriteRoutes writes every route and backup as CSV, by node names, with km and propagation
// delay where lengths are known. Single paths can be read back as current routes.
func (p *Plan) WriteRoutes(w io.Writer) error { return p.answer.WriteRoutes(w) }

// WriteJSON writes the solution. With [Options.Years] it writes the plan, with
// an instance and a solution for each year.
func (p *Plan) WriteJSON(w io.Writer) error { return document.Write(w, p.answer, nil) }

// WriteSNDlib writes a single design as an SNDlib solution file.
func (p *Plan) WriteSNDlib(w io.Writer) error {
	if p.answer.Terms != nil {
		return badOption("an SNDlib solution is a single design, not a plan for several years")
	}
	return p.input.WriteSNDlibSolution(w, p.Solution())
}

// WriteBill writes the bill of materials as "text", "csv" or "xlsx": totals by
// module and by year, and a line for each link that grows. For the last, see [Plan.WriteWorkbook].
func (p *Plan) WriteBill(w io.Writer, format string) (err error) {
	switch format {
	case "text":
		_, err = io.WriteString(w, p.answer.BillText())
	case "csv":
		_, err = w.Write(p.answer.BillCSV())
	case "xlsx":
		err = p.WriteWorkbook(context.Background(), w)
	default:
		err = badOption("a bill of materials is text, csv or xlsx, not %q", format)
	}
	return err
}

// WriteWorkbook writes the bill of materials as xlsx, with the summary, every link and
// every failure. If the context ends, it leaves the failures out, and says so.
func (p *Plan) WriteWorkbook(ctx context.Context, w io.Writer) error {
	return p.answer.WriteWorkbook(ctx, w)
}

// Page is what the HTML page says about its own making.
type Page struct {
	Title   string // such as the network's name
	Command string // that made the plan; may be empty
}

// WritePage writes the plan as one HTML file that needs no server and no network.
func (p *Plan) WritePage(ctx context.Context, w io.Writer, about Page) error {
	if p.answer.First().Problem == network.CD {
		return badOption("there is no page for circuit dimensioning")
	}
	return page.Write(ctx, w, p.answer, about.Title, about.Command)
}

// Figure draws what the plan adds to each link in all its years, for [plots.Save].
func (p *Plan) Figure() plots.Figure {
	a := p.answer
	figure := plots.Network{
		Title:      fmt.Sprintf("Cost %s (%s)", a.Cost(), p.Status),
		Instance:   a.First(),
		Capacities: a.Last().Solution.Capacities,
		Notes:      a.Notes(),
	}
	if a.Terms != nil {
		figure.Title += fmt.Sprintf(", by year %d", len(a.Years))
		figure.Capacities = a.Last().Capacities()
	}
	return figure
}
