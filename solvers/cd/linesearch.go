package cd

import (
	"math"

	"example.com/brownfield/network"
)

// bisections leave the circuits exact enough for a difference quotient.
const bisections = 36

// fractionNeeded returns the fractional circuits at which a group has exactly this blocking.
func fractionNeeded(group network.Group, blocking float64) float64 {
	few, many := 0.0, group.Useful()
	for range bisections {
		if middle := (few + many) / 2; group.Blocking(middle) > blocking {
			few = middle
		} else {
			many = middle
		}
	}
	return many
}

// minimize finds a local minimum between a and b by golden section. Of equal values it prefers the left one.
func minimize(f func(float64) float64, a, b float64) (x, value float64) {
	const golden = math.Phi - 1
	left, right := b-golden*(b-a), a+golden*(b-a)
	atLeft, atRight := f(left), f(right)
	for b-a > settled {
		if atLeft <= atRight*(1+network.Tolerance) {
			b, right, atRight = right, left, atLeft
			left = b - golden*(b-a)
			atLeft = f(left)
		} else {
			a, left, atLeft = left, right, atRight
			right = a + golden*(b-a)
			atRight = f(right)
		}
	}
	return left, atLeft
}
