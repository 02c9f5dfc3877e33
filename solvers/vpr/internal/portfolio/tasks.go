package portfolio

import (
	"sync"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/benders"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/mip"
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
)

// job is what the tasks of one solve have in common. A task writes to it only
// for those that run after it.
type job struct {
	*problem.Problem
	goal Goal
	// cramped says that tasks take turns on one core.
	cramped bool

	lengths []float64 // the best of the link-length bound, for a plain problem
	program func() *mip.Program
	solver  *branch.Solver
	relaxed *job // of the concave relaxation, if there is one
}

// tasks lists the methods, each with the problems that it suits.
func (g Goal) tasks(p *problem.Problem, t *team.Team) (list []team.Task) {
	j := &job{Problem: p, goal: g, cramped: t.Width() == 1, program: sync.OnceValue(func() *mip.Program { return mip.New(p) })}
	j.relaxed = &job{Problem: p.ConcaveRelaxation()}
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
		buying    = linear && p.Split && benders.Suits(p)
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
	add(linear || cutting, team.Task{Name: "root cuts", Run: j.cutRoot, Lead: headStart, After: []string{"link lengths", "relaxed charges"}})
	tree := team.Task{Name: "branch and cut", Run: j.branchAndCut, Lead: headStart, After: []string{"root cuts"}}
	if buying { // which finds good split designs far sooner. What the tree has not proven early, it seldom proves later
		tree.Weight, tree.Lead = 0.35, 100*work.Million
	}
	add(linear && g != Search, tree)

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
	if buying && !j.program().Bundled() { // otherwise single paths are as good, and come sooner
		return append(list, search("purchase search", j.searchPurchase, "root cuts"))
	}
	add(buying && g != Search, team.Task{Name: "purchase search", Run: j.searchPurchase, After: []string{"root cuts"}, Background: !searching})
	add(!p.Plain && searching && loads.Fits(p), search("ruin and recreate", j.ruinAndRecreate, "first search"))
	return list
}
