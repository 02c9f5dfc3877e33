package experiments

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/published"
	"example.com/brownfield/network/formats"
)

// publishedWork is each problem's budget in millions of steps, about half a minute of one core.
const publishedWork = 4000

const publishedConclusion = "the excess of `auto` over the published costs of ${count} problems is ${mean} on average, and ${worst} at most. Some of them were used to tune it."

// publishedOptima sets our designs and bounds for split routing beside the costs that others have published.
func publishedOptima() part {
	sections := []report.Section{{
		ID:    "published",
		Title: "Split routing against published costs",
		Body:  report.Published{Costs: published.Records("SNDlib"), Kind: "model"},
		Note: "The networks are from SNDlib (Orlowski, Wessäly, Pióro and Tomaszewski, 2010), each under the model named. They are not part of this project: " +
			"name a folder that holds them. The published costs are those of the same problems in MIPLIB, taken from solvers' public test lists and logs. " +
			"One that is not proven is only a known cost, and may not be the latest.",
		Conclusion: "**With modules and split routing,** " + publishedConclusion,
	}, {
		ID:    "fixed-charge",
		Title: "Fixed charges against published costs",
		Body:  report.Published{Costs: published.Records("C", "C+"), Kind: "set"},
		Note: "The networks are the Canad instances (Crainic, Frangioni and Gendron, 2001), with split routing. They are not part of this project: " +
			"name a folder that holds their .dow files. The published costs are the best known ones, to ±1. " +
			"Their source numbers the files of set C+, so those are matched by order.",
		Conclusion: "**With fixed charges,** " + publishedConclusion,
	}}
	return part{
		Part: paper.Part{
			Name:      "published",
			PageTitle: "Our solver against published costs",
			Intro: fmt.Sprintf("This is an extension. It tries `auto`, which gives REPORT.md its references, on other people's benchmarks. "+
				"Some of them were used to tune it: the manual's page on performance says which. Each run has %d million steps, "+
				"which gives the same result under any load. If the command above has `--time-limit`, it has that time on all cores instead.", publishedWork),
			Command: "brownfield tables --part published --networks FOLDER",
		},
		experiments: publishedExperiments,
		sections:    func() ([]report.Section, error) { return sections, nil },
	}
}

// publishedExperiments has one for each published problem whose network is in the folder.
func publishedExperiments(r Reproduction, s Settings) (experiments []*experiment, err error) {
	if r.Networks == "" {
		return nil, runner.Usage("the published costs need a folder of SNDlib or .dow files: give --networks FOLDER, or make published NETWORKS=FOLDER")
	}
	if _, err := os.ReadDir(r.Networks); err != nil {
		return nil, err
	}
	solver := entry{Label: "auto", Spec: "auto"}
	if r.TimeLimit == 0 {
		solver.Spec = fmt.Sprint("auto:work=", publishedWork)
	}
	var missing []string
	for _, problem := range published.Records("SNDlib", "C", "C+") {
		file, err := readNetwork(r.Networks, problem)
		if errors.Is(err, fs.ErrNotExist) {
			missing = append(missing, problem.Network())
			continue
		}
		if err != nil {
			return nil, err
		}
		experiments = append(experiments, &experiment{
			Name:      report.PublishedExperiment(problem),
			Problem:   file.Loaded.Problem,
			Files:     []runner.File{file},
			Solvers:   []entry{solver},
			TimeLimit: r.TimeLimit,
			AllCores:  true,
		})
	}
	absent := fmt.Sprintf("%s has no .txt, .xml or .dow file for %s", r.Networks, strings.Join(slices.Compact(missing), ", "))
	if len(experiments) == 0 {
		return nil, errors.New(absent)
	}
	if len(missing) > 0 {
		runner.Settings(s).Notifyf("warning: %s, so those are left out", absent)
	}
	return experiments, nil
}

func readNetwork(folder string, problem published.Value) (runner.File, error) {
	path, err := problem.Find(folder)
	if err != nil {
		return runner.File{}, err
	}
	options := formats.Options{Model: problem.Model}
	input, err := formats.ReadFile(path, options)
	if err != nil {
		return runner.File{}, err
	}
	return runner.File{
		Path:      path,
		Instance:  runner.Digest(input.Instance),
		Size:      input.Instance.Size(),
		Read:      &options,
		Loaded:    input.Instance,
		Published: &runner.Published{Cost: problem.Cost, Constant: runner.Constant(input.Instance)},
	}, nil
}
