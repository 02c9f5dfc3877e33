package design

import "example.com/brownfield/network"

// The things that can be bought.
const (
	Module   = "module"
	Capacity = "capacity" // on a link without modules, in any amount
	Setup    = "setup"
	Move     = "route move" // is for no link, and stands only among the totals of a bill
)

// Purchase is one line of a bill of materials.
type Purchase struct {
	Link     int
	Item     string
	Size     float64 // a module's capacity; zero for other items
	Quantity float64
	Cost     float64 // of the whole quantity
}

// Purchases lists what is bought for link i.
func (c *Checked) Purchases(i int) (bought []Purchase) {
	l, added := &c.Instance.Links[i], c.Added(i)
	if l.Modular() {
		for m, count := range c.Audit.Modules[i] {
			if count > 0 {
				module, quantity := l.Equipment.Modules[m], float64(count)
				bought = append(bought, Purchase{Link: i, Item: Module, Size: module.Capacity, Quantity: quantity, Cost: quantity * module.Cost})
			}
		}
	} else if added > 0 {
		bought = append(bought, Purchase{Link: i, Item: Capacity, Quantity: added, Cost: l.Cost(c.Audit.Capacities[i]) - l.Cost(l.Owned())})
	}
	if len(bought) > 0 && l.Equipment != nil && l.Equipment.SetupCost > 0 {
		bought = append(bought, Purchase{Link: i, Item: Setup, Quantity: 1, Cost: l.Equipment.SetupCost})
	}
	return bought
}

// AllPurchases lists what is bought, in the order of links.
func (c *Checked) AllPurchases() (bought []Purchase) {
	for i := range c.Instance.Links {
		bought = append(bought, c.Purchases(i)...)
	}
	return bought
}

// Price returns what the purchases cost together.
func Price(bought []Purchase) (total float64) {
	for _, p := range bought {
		total += p.Cost
	}
	return total
}

// Running returns the part of the cost that buys nothing and moves no route: the price of using
// capacity, and the constant.
func (c *Checked) Running() float64 {
	return excess(c.Audit.Cost, Price(c.AllPurchases())+c.Audit.Moving)
}

// Constant returns the cost that every design of the instance pays.
func Constant(in *network.Instance) (cost float64) {
	for i := range in.Links {
		if e := in.Links[i].Equipment; e != nil {
			cost += e.InstalledCost
		}
	}
	return cost
}
