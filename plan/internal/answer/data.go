package answer

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/design"
)

func exact(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// plain formats a number without an exponent, and without the noise of its last digits.
func plain(v float64) string {
	const digits = 13
	short, _ := strconv.ParseFloat(table.Significant(v, digits), 64) // it has just been formatted
	return strconv.FormatFloat(short, 'f', -1, 64)
}

// CSV returns every link, in the instance's order, year after year.
func (a *Answer) CSV() []byte {
	t := &table.Table{}
	planning := a.Terms != nil || a.First().Features() != 0
	for year, d := range a.Years {
		for i := range d.Instance.Links {
			record := changeRecord(d, i, exact)
			if a.Terms != nil {
				record = slices.Insert(record, 0, "year", strconv.Itoa(year+1))
			}
			if planning {
				record = append(record,
					"to_buy", Shopping(d.Purchases(i), 1, plain),
					"capacity", exact(d.Capacity(i)),
					"load", exact(d.Load(i)),
					"utilization", plain(d.Utilization(i)))
			}
			t.Record(record...)
		}
	}
	return t.CSV()
}

// changeRecord returns the columns of link i, as names and values in turn.
func changeRecord(d *design.Checked, i int, number func(float64) string) []string {
	in, l := d.Instance, &d.Instance.Links[i]
	record := []string{"link", in.LinkName(i)}
	if len(in.Nodes) > 0 {
		record = append(record, "from", in.Nodes[l.From].Name, "to", in.Nodes[l.To].Name)
	}
	if in.Problem == network.CA {
		record = append(record, "flow", number(l.Flow))
	}
	if in.Problem == network.CD {
		record = append(record, circuitRecord(d, i, number)...)
	}
	return append(record,
		"existing", number(l.Owned()),
		"needed", number(d.Needed(i)),
		"to_add", number(d.Added(i)),
		"unused", number(d.Unused(i)),
		"cost", number(d.Audit.LinkCost(in, i)))
}

// WriteJSON writes a single design as a solution, and several years as a plan.
func (a *Answer) WriteJSON(w io.Writer) error {
	if a.Terms != nil {
		return a.writeYears(w)
	}
	if len(a.Remarks) == 0 {
		return formats.WriteSolution(w, a.Years[0].Whole())
	}
	var solution bytes.Buffer
	if err := formats.WriteSolution(&solution, a.Years[0].Whole()); err != nil {
		return err
	}
	return writeJoined(w, solution.Bytes(), "remarks", a.Remarks)
}

// writeJoined writes an object with one more member at its end.
func writeJoined(w io.Writer, object []byte, name string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	open := bytes.TrimSpace(bytes.TrimSuffix(bytes.TrimSpace(object), []byte("}")))
	_, err = w.Write(slices.Concat(open, []byte(",\n  "+strconv.Quote(name)+": "), encoded, []byte("\n}\n")))
	return err
}

type jsonPlan struct {
	Format      string         `json:"format"`
	Solver      string         `json:"solver"`
	Status      network.Status `json:"status"`
	Cost        float64        `json:"cost"`
	LowerBound  float64        `json:"lower_bound"`
	Constant    float64        `json:"constant,omitempty"`
	YearAtATime *float64       `json:"year_at_a_time,omitempty"`
	Seconds     float64        `json:"seconds"`
	Growth      float64        `json:"growth"`
	Discount    float64        `json:"discount"`
	PriceFall   float64        `json:"price_fall"`
	Remarks     []string       `json:"remarks,omitempty"`
}

type jsonYear struct {
	Year         int             `json:"year"`
	Traffic      float64         `json:"traffic"`
	Purchases    float64         `json:"purchases"`
	Spending     float64         `json:"spending"`
	PresentValue float64         `json:"present_value"`
	Routes       [][]int         `json:"routes,omitempty"` // that gave a capacity assignment its flows
	Instance     json.RawMessage `json:"instance"`
	Solution     json.RawMessage `json:"solution"`
}

// writeYears gives each year's instance beside its solution, so that anyone can check them.
func (a *Answer) writeYears(w io.Writer) error {
	plan := jsonPlan{
		Format:     "brownfield-plan/1",
		Solver:     a.Total.Solver,
		Status:     a.Total.Status,
		Cost:       a.Total.Cost,
		LowerBound: a.Total.LowerBound,
		Constant:   a.Total.Constant,
		Seconds:    a.Total.Seconds,
		Growth:     a.Terms.Growth,
		Discount:   a.Terms.Discount,
		PriceFall:  a.Terms.PriceFall,
		Remarks:    a.Remarks,
	}
	if a.Baseline.Missing == "" {
		plan.YearAtATime = &a.Baseline.Cost
	}
	var years []jsonYear
	for year, d := range a.Years {
		var instance, solution bytes.Buffer
		if err := errors.Join(formats.WriteJSON(&instance, d.Instance), formats.WriteSolution(&solution, d.Solution)); err != nil {
			return err
		}
		years = append(years, jsonYear{
			Year:         year + 1,
			Traffic:      a.Traffic(year),
			Purchases:    design.Price(d.AllPurchases()),
			Spending:     d.Audit.Cost,
			PresentValue: a.Weight(year) * d.Audit.Cost,
			Instance:     instance.Bytes(),
			Solution:     solution.Bytes(),
		})
		if d.Routed != nil {
			years[year].Routes = d.Routed.Solution.Routes
		}
	}
	head, err := json.MarshalIndent(plan, "", "  ")
	if err != nil {
		return err
	}
	return writeJoined(w, head, "years", years)
}
