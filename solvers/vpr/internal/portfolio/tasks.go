package portfolio

import (
	"math"
	"slices"
	"sync"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/benders"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/capacity"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

const (
	// headStart is the work for which a tree has a single core to itself, about a
	// second, since it proves most small problems within that.
	headStart = 300 * work.Million
	// aside is the weight of a search that only helps a tree to a proof.
	aside = 0.1
	// behind is the weight of a bound or tree that other tasks have more to gain than.
	behind = 0.3
)

// job is what the tasks of one solve have in common. A task writes to it only
// for those that run after it.
type job struct {
	*problem.Problem
	goal Goal
	// cramped says that tasks take turns on one core.
	cramped bool

	lengths  []float64 // the best of the link-length bound, for a plain problem
	program  func() *mip.Program
	solver   *branch.Solver
	estimate capacity.Estimate // from the bound of the volume algorithm
	relaxed  *job              // of the concave relaxation, if there is one
}

// tasks lists the methods, each with the problems that it suits.
func (g Goal) tasks(p *problem.Problem, t *team.Team) (list []team.Task) {
	j := &job{Problem: p, goal: g, cramped: t.Width() == 1, program: sync.OnceValue(func() *mip.Program { return mip.New(p) })}
	if g != Exact {
		j.relaxed = &job{Problem: p.ConcaveRelaxation()}
	}
	if p.Plain && !t.Best.Proven() {
		t.Do(team.Task{Name: "descent", Run: j.descend})
	}
	add := func(suits bool, task team.Task) {
		if suits {
			list = append(list, task)
		}
	}
	var (
		whole     = p.Plain && !p.Split // the bounds that keep demands whole know only curves
		concave   = whole && p.Concave
		convex    = whole && !p.Concave // or mixed
		linear    = !whole && mip.Suits(p)
		cutting   = !p.Split && p.Instance.Features()&network.FeatureModules != 0 && mip.SuitsCuts(p)
		buying    = linear && p.Split && slices.ContainsFunc(p.Links, func(t price.Tariff) bool { return len(t.Steps) > 1 })
		annealing = buying && j.suitsAnnealing(t.Best.Paths())
		cutGuided = buying && benders.Suits(p) && (!annealing || !j.fixedCharges())
		searching = g != Exact
		relaxing  = searching && j.relaxed.Problem != nil
	)

	// Bounds and trees. Where charges run beside a tree, they share two cores with a search.
	weight := 1.0
	if concave && j.crowdedTree() {
		weight = 3
	}
	add(concave && bound.PotentialsFit(p), team.Task{Name: "line tree", Run: j.branchOnLines, Weight: weight, Lead: headStart})
	add(concave && (!bound.PotentialsFit(p) || searching && j.crowdedTree()), team.Task{Name: "charges", Run: j.charge, Weight: weight})
	add(convex && j.divable() && (j.cramped || j.pathTreeFits()), team.Task{Name: "dive", Run: j.dive, Lead: headStart})
	add(convex && j.pooled() && !j.divable(), team.Task{Name: "first annealing", Run: j.annealBriefly, Lead: headStart})
	add(convex, team.Task{Name: "path tree", Run: j.branchOnPaths, Lead: headStart, After: []string{"dive", "first annealing"}})

	add(!p.Plain && j.cramped && loads.Fits(p), team.Task{Name: "first search", Run: j.searchBriefly, Lead: headStart})
	add(!whole, team.Task{Name: "link lengths", Run: j.convergeLengths, Lead: headStart, After: []string{"first search"}})
	add(relaxing && !p.Backups, team.Task{Name: "relaxed line flips", Run: j.flipRelaxed, Lead: headStart})
	add(relaxing, team.Task{Name: "relaxed charges", Run: j.chargeRelaxed, Lead: headStart, After: []string{"link lengths"}})
	volume := team.Task{Name: "volume", Run: func(w *team.Worker) { j.ascendVolume(w, annealing) }, After: []string{"link lengths"}}
	switch {
	case cutting && !j.fixedCharges(): // the cuts are nearly always stronger
		volume.Weight = aside
	case !annealing: // they usually are
		volume.Weight = behind
	}
	add(!whole && bound.VolumeFits(p) && (!cutting || !p.Backups), volume)
	add(linear && p.Split && !annealing, team.Task{Name: "rounding dive", Run: j.diveOnPurchase, Lead: math.Inf(1), After: []string{"link lengths"}})
	root := team.Task{Name: "root cuts", Run: j.cutRoot, Lead: headStart, After: []string{"link lengths", "relaxed charges", "rounding dive"}}
	if buying { // a search finds good split designs far sooner. What the tree has not proven early, it seldom proves later
		root.Weight, root.Lead = behind, headStart/3
	}
	if cutting {
		root.Run = j.chooseProgram
	}
	add(linear || cutting, root)
	if linear && cutting && searching && j.program().Bundled() { // the tree's bound hardly rises, so a second search is worth more
		root.Weight, root.Lead = aside, 0
	}
	add(linear && g != Search, team.Task{Name: "branch and cut", Run: j.branchAndCut, Weight: root.Weight, Lead: root.Lead, After: []string{"root cuts"}})

	// Searches.
	search := func(name string, run func(*team.Worker), after ...string) team.Task {
		task := team.Task{Name: name, Run: run, Copies: searching, Background: !searching}
		if j.cramped {
			task.After = after
		}
		task.After = append(task.After, "relaxed line flips")
		if !searching && !buying {
			task.Weight = aside
		}
		return task
	}
	add(p.Concave && (searching || !bound.PotentialsFit(p)), search("line flips", j.flipLines))
	add(p.Plain && !p.Concave && (searching || whole && j.pooled() && !j.divable()), search("annealing", j.improvePaths, "dive", "first annealing"))
	small := cutGuided && !j.program().Bundled() // on a larger network, single paths are as good and come sooner
	first, second := search("purchase annealing", j.annealPurchase), search("benders search", j.searchPurchase, "rounding dive")
	first.After = []string{"volume"}
	if annealing && small { // the first finds where to build, and the second what is just enough
		first.Run, second.After = j.annealPurchaseBriefly, []string{first.Name}
	}
	add(annealing, first)
	add(small, second)
	add(cutGuided && !small && g != Search, team.Task{Name: second.Name, Run: j.searchPurchase, After: []string{"rounding dive"}, Background: !searching})
	add(!p.Plain && !annealing && !small && searching && loads.Fits(p), search("ruin and recreate", j.ruinAndRecreate, "first search"))
	return list
}
