package formats_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

func oneLink() *formats.Input {
	const table = "from,to,existing,existing_cost,new_cost\nA,B,4,0.5,1\n"
	input, err := formats.Read("links.csv", strings.NewReader(table), formats.Options{Demands: "uniform:2", MaxDelay: "20ms", PacketRate: "100"})
	if err != nil {
		log.Fatal(err)
	}
	return input
}

func ExampleRead() {
	_, err := formats.Read("links.csv", strings.NewReader("from,to,existing,existing_cost,new_cost\nA,B,4,free,1\n"), formats.Options{})
	fmt.Println(err)
	// Output: links.csv: row 2: existing_cost: "free" is not a finite number
}

func ExampleReadFile() {
	input, err := formats.ReadFile("testdata/ring.txt", formats.Options{Growth: "50%"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(input.Instance.Links), input.Instance.Demands[0].Bandwidth)
	// Output: 3 4.5
}

func ExampleInput_Assignment() {
	next, err := oneLink().Assignment([]float64{2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(next.Instance.Problem, next.Instance.Links[0].Flow, next.Instance.MaxDelay)
	// Output: ca 2 0.02
}

func ExampleWriteJSON() {
	if err := formats.WriteJSON(os.Stdout, oneLink().Instance); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"format": "brownfield/1",
	//  "problem": "vpr",
	//  "nodes": ["A", "B"],
	//  "links": [
	//   {"name": "1", "from": "A", "to": "B", "slopes": [0.5, 1], "breakpoints": [4]}],
	//  "demands": [
	//   {"from": "A", "to": "B", "bandwidth": 2}]}
}

func ExampleWriteCSV() {
	if err := formats.WriteCSV(os.Stdout, oneLink().Instance); err != nil {
		log.Fatal(err)
	}
	// Output:
	// from,to,existing,existing_cost,new_cost
	// A,B,4,0.5,1
}

func ExampleWriteDemandsCSV() {
	if err := formats.WriteDemandsCSV(os.Stdout, oneLink().Instance); err != nil {
		log.Fatal(err)
	}
	// Output:
	// from,to,bandwidth
	// A,B,2
}

func ExampleWriteLP() {
	var model strings.Builder
	if err := formats.WriteLP(&model, oneLink().Instance); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(model.String(), "\n")[3])
	// Output: cost: + 0.5 y_0_0 + 1 y_0_1
}

func ExampleReadSolution() {
	sol, err := formats.ReadSolution("design.json", strings.NewReader(`{"routes": [[0]], "iterations": 3}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Verify(oneLink().Instance, sol))
	// Output: 1 [2] <nil>
}

func ExampleWriteSolution() {
	if err := formats.WriteSolution(os.Stdout, &network.Solution{Solver: "mine", Status: network.Feasible, Cost: 1, Capacities: []float64{2}}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"format": "brownfield/1",
	//  "solver": "mine",
	//  "status": "feasible",
	//  "cost": 1,
	//  "lower_bound": 0,
	//  "seconds": 0,
	//  "capacities": [2]}
}
