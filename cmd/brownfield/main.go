// Brownfield redesigns networks that already have capacity, compares solvers,
// and reproduces the report that posed the problems. See brownfield --help.
package main

import "example.com/brownfield/cmd/brownfield/cli"

func main() { cli.Main() }
