package answer

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/plan/internal/design"
)

// mostSizes is how many sizes of module a phrase names. Some SNDlib networks have dozens.
const mostSizes = 4

// Purchases returns what all years buy.
func (a *Answer) Purchases() (bought []design.Purchase) {
	for _, d := range a.Years {
		bought = append(bought, d.AllPurchases()...)
	}
	return bought
}

// billed returns what a year, from 0, buys, and its moves if they cost anything.
func (a *Answer) billed(year int) []design.Purchase {
	d := a.Years[year]
	if d.Audit.Moving == 0 {
		return d.AllPurchases()
	}
	return append(d.AllPurchases(), design.Purchase{Link: -1, Item: design.Move, Quantity: float64(a.Moved(year)), Cost: d.Audit.Moving})
}

func (a *Answer) allBilled() (billed []design.Purchase) {
	for year := range a.Years {
		billed = append(billed, a.billed(year)...)
	}
	return billed
}

// LinksIn counts the links that the purchases are for.
func LinksIn(bought []design.Purchase) int {
	links := map[int]bool{}
	for _, p := range bought {
		links[p.Link] = true
	}
	return len(links)
}

// totals adds purchases up by item: modules, the largest first, then capacity, moves and setups.
func totals(bought []design.Purchase) []design.Purchase {
	sums := map[design.Purchase]design.Purchase{}
	for _, p := range bought {
		item := design.Purchase{Item: p.Item, Size: p.Size}
		sum := sums[item]
		sums[item] = design.Purchase{Item: p.Item, Size: p.Size, Quantity: sum.Quantity + p.Quantity, Cost: sum.Cost + p.Cost}
	}
	return slices.SortedFunc(maps.Values(sums), func(p, q design.Purchase) int {
		return cmp.Or(cmp.Compare(q.Size, p.Size), cmp.Compare(p.Item, q.Item))
	})
}

// Shopping puts purchases into a phrase such as "1 × 400 + 2 × 100", in a unit of the given size.
func Shopping(bought []design.Purchase, size float64, amount func(float64) string) string {
	var modules, rest []string
	var count, capacity float64
	for _, p := range totals(bought) {
		switch p.Item {
		case design.Module:
			modules = append(modules, amount(p.Quantity)+" × "+amount(p.Size/size))
			count += p.Quantity
			capacity += p.Quantity * p.Size
		case design.Capacity:
			rest = append(rest, amount(p.Quantity/size))
		}
	}
	if len(modules) > mostSizes {
		modules = []string{amount(count) + " modules with " + amount(capacity/size)}
	}
	return strings.Join(append(modules, rest...), " + ")
}

// Item names what a purchase is of, and returns its quantity, in a unit of the given size.
func Item(p design.Purchase, unit string, size float64) (name string, quantity float64) {
	switch {
	case p.Item == design.Module && unit == "":
		return "module of " + table.Amount(p.Size), p.Quantity
	case p.Item == design.Module:
		return "module of " + table.Amount(p.Size/size) + " " + unit, p.Quantity
	case p.Item == design.Capacity && unit != "":
		return "capacity in " + unit, p.Quantity / size
	}
	return p.Item, p.Quantity
}

// ByItem returns the totals for each kind of module, with its count in each year.
func (a *Answer) ByItem() Sheet {
	unit, size := a.Scale()
	s := Sheet{Name: "By module", Header: []string{"item"}, Total: []any{"total"}}
	var yearly [][]design.Purchase
	for year := 0; a.Terms != nil && year < len(a.Years); year++ {
		yearly = append(yearly, totals(a.billed(year)))
		s.Header, s.Total = append(s.Header, "year "+strconv.Itoa(year+1)), append(s.Total, "")
	}
	bought := a.allBilled()
	s.Header, s.Total = append(s.Header, "quantity", "cost"), append(s.Total, "", design.Price(bought))
	for _, sum := range totals(bought) {
		name, quantity := Item(sum, unit, size)
		row := []any{name}
		for _, sums := range yearly {
			inYear := 0.0
			if n := slices.IndexFunc(sums, func(p design.Purchase) bool { return p.Item == sum.Item && p.Size == sum.Size }); n >= 0 {
				_, inYear = Item(sums[n], unit, size)
			}
			row = append(row, inYear)
		}
		s.add(row, quantity, sum.Cost)
	}
	return s
}

// ByYear returns what each year buys and spends. It leaves out the columns that would repeat others.
func (a *Answer) ByYear(amount func(float64) string) Sheet {
	_, size := a.Scale()
	runs := slices.ContainsFunc(a.Years, func(d *design.Checked) bool { return d.Running() > 0 })
	s := Sheet{Name: "By year", Header: []string{"year", "traffic vs today", "to buy"}}
	if a.Undated {
		s.Header[1] = "traffic vs given"
	}
	moves := a.Moving() > 0
	money := func(purchases, use, moving, spending, present any) []any {
		return slices.Concat(only(runs || moves, purchases), only(runs, use), only(moves, moving), []any{spending}, only(a.Discounted(), present))
	}
	s.Header = append(s.Header, Cells(money("purchases", "use", "moves", "spending", "present value"), nil)...)
	var use, spending float64
	for year, d := range a.Years {
		bought, cost := d.AllPurchases(), d.Audit.Cost
		s.add([]any{year + 1, Share(a.Traffic(year)), cmp.Or(Shopping(bought, size, amount), "nothing")},
			money(design.Price(bought), d.Running(), d.Audit.Moving, cost, a.Weight(year)*cost)...)
		use += d.Running()
		spending += cost
	}
	all := a.Purchases()
	s.Total = append([]any{"total", "", Shopping(all, size, amount)}, money(design.Price(all), use, a.Moving(), spending, a.Total.Cost)...)
	return s
}

// ByLink returns a line for each item that a link gets in a year.
func (a *Answer) ByLink() Sheet {
	unit, size := a.Scale()
	s := Sheet{Name: "By link", Header: slices.Concat([]string{"year"}, nameHeader(a.First()), []string{"item", "quantity", "unit price", "cost"})}
	for year, d := range a.Years {
		for _, p := range d.AllPurchases() {
			name, quantity := Item(p, unit, size)
			s.add(append([]any{year + 1}, names(d.Instance, p.Link)...), name, quantity, p.Cost/quantity, p.Cost)
		}
	}
	return s
}

// BillText returns the bill of materials for a terminal.
func (a *Answer) BillText() string {
	if len(a.allBilled()) == 0 {
		return "Bill of materials: nothing to buy.\n"
	}
	bill := "Bill of materials, by module\n" + a.ByItem().terminal() + "\nBy year\n" + a.ByYear(table.Amount).terminal()
	if links := a.ByLink(); len(links.Rows) > 0 {
		bill += "\nBy link\n" + links.terminal()
	}
	return bill
}

// BillCSV returns the bill of materials as one table, in the instance's unit.
// The first column tells the lines for links from the totals.
func (a *Answer) BillCSV() []byte {
	t := &table.Table{}
	t.Add("line", "year", "link", "from", "to", "item", "module_capacity", "quantity", "unit_price", "cost")
	add := func(kind, year string, link []string, p design.Purchase) {
		row := append([]string{kind, year}, link...)
		row = append(row, make([]string, 3-len(link))...)
		var size, quantity, price string
		if p.Item == design.Module {
			size = plain(p.Size)
		}
		if p.Item != "" {
			quantity = plain(p.Quantity)
		}
		if link != nil {
			price = plain(p.Cost / p.Quantity)
		}
		t.Add(append(row, p.Item, size, quantity, price, plain(p.Cost))...)
	}
	for year, d := range a.Years {
		for _, p := range a.billed(year) {
			if p.Item == design.Move {
				add("moves", strconv.Itoa(year+1), nil, p)
			} else {
				add("link", strconv.Itoa(year+1), Cells(names(d.Instance, p.Link), exact), p)
			}
		}
	}
	for _, sum := range totals(a.allBilled()) {
		add("module total", "", nil, sum)
	}
	for year := range a.Years {
		add("year total", strconv.Itoa(year+1), nil, design.Purchase{Cost: design.Price(a.billed(year))})
	}
	add("total", "", nil, design.Purchase{Cost: design.Price(a.allBilled())})
	return t.CSV()
}
