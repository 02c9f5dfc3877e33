package draft

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Choose returns the choice whose name is the word.
func Choose[E fmt.Stringer](word string, choices ...E) (E, error) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = choice.String()
		if strings.EqualFold(word, names[i]) {
			return choice, nil
		}
	}
	return choices[0], fmt.Errorf("%.40q is not one of %s", word, strings.Join(names, ", "))
}

// ParseDirection reads the name of a direction.
func ParseDirection(word string) (network.Direction, error) {
	return Choose(word, network.Undirected, network.Duplex, network.Directed)
}

// ParseProtection reads the name of a kind of protection.
func ParseProtection(word string) (network.Protection, error) {
	if word == "1+1" {
		return network.Dedicated, nil
	}
	return Choose(word, network.Unprotected, network.Dedicated, network.Shared)
}

// ParseRouting reads the name of a kind of routing.
func ParseRouting(word string) (network.Routing, error) {
	return Choose(word, network.SinglePath, network.Split)
}

// ParseHops reads a hop limit. It is zero if there is none.
func ParseHops(word string) (int, error) {
	if word == "" || strings.EqualFold(word, "unlimited") || strings.EqualFold(word, "none") {
		return 0, nil
	}
	hops, err := quantity.Plain(word)
	if err != nil || hops < 1 || hops > math.MaxInt32 || hops != math.Trunc(hops) {
		return 0, fmt.Errorf("the hop limit %.40q is not a whole number above zero", word)
	}
	return int(hops), nil
}

// ParseUtilization reads a share, such as 0.8 or 80%.
func ParseUtilization(word string) (float64, error) {
	share, unit, err := quantity.Parse(word, quantity.PointOnly)
	if unit == "%" {
		share /= 100
	}
	if err != nil || unit != "" && unit != "%" || share == 0 || share > 1 {
		return 0, errors.New("want a share above zero and at most 100%, such as 80% or 0.8")
	}
	return share, nil
}
