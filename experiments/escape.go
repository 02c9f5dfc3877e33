package experiments

import (
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

const (
	// The budgets of each run, in millions of steps.
	capacitySteps = 10
	routingSteps  = 20
	// escapeReferenceWork proves nearly every optimum at these sizes.
	escapeReferenceWork = 2000

	// Patterns a size.
	tuningPatterns = 8
	escapePatterns = 30
	timedPatterns  = 3
)

// method is a name, and a spec whose lists of values are what its tuning tries.
type method struct{ name, spec string }

// Each method that is tuned gets nine settings. The control comes first.
var (
	capacityMethods = []method{
		{"iterated", "iterated:kick=0.01/0.0003/0.001/0.003/0.02/0.05/0.1/0.2/0.5"},
		{"anneal", "anneal:hot=1/0.1/0.01,cold=1e-6/1e-5/1e-4"},
		{"tabu", "tabu:tenure=10/1/2/3/5/20/30/50/100"},
		{"ga0", "ga0:population=100/30/10,mutation=0.01/0.001/0.0003"},
		{"ma", "ma:population=100/30/10,mutation=0.01/0.001/0.0003"},
		{"ants", "ants:ants=10/3/1,greed=0.9/0.5/0.99"},
		{"ga0 (paper)", "ga0"},
		{"ma (paper)", "ma"},
		{"restarts (paper)", "restarts"},
		{"random", "random"},
	}
	routingMethods = []method{
		{"iterated", "iterated:kick=3/0/1/2/5/8/12/20/40"},
		{"anneal", "anneal:hot=0.1/0.03/0.3,cold=0.005/0.001/0.02"},
		{"tabu", "tabu:tenure=10/3/30,candidates=40/10/160"},
		{"ga", "ga:population=60/30/10,mutation=0.6/0.3/1"},
		{"ma", "ma:population=30/10/4,mutation=0.6/0.3/1"},
		{"ants", "ants:beta=2/1/4,greed=0.3/0/0.8"},
		{"restarts (report)", "restarts"},
	}
)

// study compares methods on one problem, after tuning them on other patterns.
type study struct {
	id, subject string
	base        experiment // the problem, the sizes and the reference
	methods     []method
	budget      string // a setting for every solver
	timed       bool   // the solvers stay on one thread, whose time can be measured
	note        string
}

func studies() []study {
	routing := func(cost gen.Options) study {
		return study{
			id:      "escape-vpr-" + cost.Cost,
			subject: cost.Cost + " routing",
			base: experiment{
				Problem:   network.VPR,
				Generator: cost,
				Nodes:     []int{9, 15, 20},
				Reference: &entry{Label: "reference", Spec: fmt.Sprint("auto:work=", escapeReferenceWork)},
			},
			methods: routingMethods,
			budget:  fmt.Sprint("work=", routingSteps),
			note: fmt.Sprintf("Every run has %d million steps. `restarts (report)` is VPR_SP from random starts. "+
				"All other methods move and price paths with the same code, which counts their steps.", routingSteps),
		}
	}
	return []study{{
		id:      "escape-ca",
		subject: "capacity assignment",
		base:    *proven("exact", experiment{Problem: network.CA, Nodes: []int{20, 50, 100}}),
		methods: capacityMethods,
		budget:  fmt.Sprint("steps=", capacitySteps*million),
		timed:   true,
		note: fmt.Sprintf("Every run has %d million steps, counted by what our code does. At any one size, the slowest method then takes at most ${spread} times as long as the fastest. "+
			"The rows marked (paper) have the settings of Appendices B and C, and `random` has none to tune. Against the paper's restarts, "+
			"ga0 ${ga0 (paper) against restarts (paper)} at the paper's setting. Tuned, it ${ga0 against restarts (paper)}.", capacitySteps),
	}, routing(convex), routing(concave)}
}

// contenders returns the methods with their settings, and a solver for each setting.
func (s study) contenders() (contenders []report.Contender, entries []entry, err error) {
	for _, m := range s.methods {
		settings, err := combinations(s.base.Problem, m.spec)
		if err != nil {
			return nil, nil, err
		}
		for i := range settings {
			e := &settings[i]
			e.Spec = with(e.Spec, s.budget)
			if len(settings) == 1 {
				e.Label = m.name
			}
		}
		_, tried, _ := strings.Cut(m.spec, ":")
		contenders = append(contenders, report.Contender{Name: m.name, Tried: strings.NewReplacer(",", "; ", "/", ", ", "=", " = ").Replace(tried), Settings: labels(settings)})
		entries = append(entries, settings...)
	}
	return contenders, entries, nil
}

func (s study) experiments() ([]*experiment, error) {
	_, entries, err := s.contenders()
	derive := func(suffix string, patterns int) *experiment {
		e := s.base
		e.Name, e.Patterns, e.Solvers = s.id+suffix, patterns, slices.Clone(entries)
		return &e
	}
	tuning, compared, timed := derive("-tuning", tuningPatterns), derive("-tuned", escapePatterns), derive("-time", timedPatterns)
	tuning.Reference, tuning.Solvers = nil, slices.DeleteFunc(tuning.Solvers, func(e entry) bool { return e.Sweep == "" })
	compared.TunedOn = tuning.Name
	timed.Reference, timed.TunedOn, timed.Timed = nil, tuning.Name, true
	if !s.timed {
		return []*experiment{tuning, compared}, err
	}
	return []*experiment{tuning, compared, timed}, err
}

func (s study) sections() ([]report.Section, error) {
	contenders, _, err := s.contenders()
	tuning := report.Tuning{Experiment: s.id + "-tuning", Methods: contenders}
	return []report.Section{{
		ID:    s.id,
		Title: "Escaping local optima in " + s.subject,
		Body: report.Tuned{
			Gaps:   report.Gaps{Experiment: s.id + "-tuned", ByNodes: s.base.Problem == network.VPR, Control: s.methods[0].name, Tested: true},
			Tuning: tuning,
			Timing: s.id + "-time",
		},
		Note:       s.note + " ${ranking}",
		Former:     s.untuned(),
		Conclusion: "**To escape local optima in " + s.subject + ",** with equal tuning and equal work: ${ranking}",
	}, {
		ID:    s.id + "-tuning",
		Title: "Tuning for " + s.subject,
		Body:  tuning,
	}}, err
}

// untuned shows the runs that an earlier release stored, which had no tuning.
func (s study) untuned() *report.Section {
	solvers := []string{"restarts", "anneal", "tabu", "ga", "ma", "ants"}
	if s.base.Problem == network.CA {
		solvers = []string{"restarts", "random", "anneal", "tabu", "ga0", "ma", "ants"}
	}
	return &report.Section{
		ID:    s.id,
		Title: "Escaping local optima in " + s.subject,
		Body:  report.Gaps{Experiment: s.id, Solvers: solvers, ByNodes: s.base.Problem == network.VPR, Control: "restarts", Tested: true},
		Note:  "**An earlier release made these runs, and not as described above:** with default settings, a weaker control and, in capacity assignment, unequal work. ${ranking}",
	}
}

// ofStudies joins what each study gives.
func ofStudies[T any](each func(study) ([]T, error)) (all []T, err error) {
	for _, s := range studies() {
		some, err := each(s)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

// escape answers the question of §5.2: which method escapes local optima best.
func escape() part {
	return part{
		Part: paper.Part{
			Name:      "escape",
			Command:   "brownfield tables --part escape",
			PageTitle: "Which method escapes local optima best",
			Intro: "This is an extension: the report ends by asking for it (§5.2, item 3). The command above first tunes each method, " +
				"with equally many settings on the same patterns. It then compares the chosen settings on other patterns, at the same budget of work. " +
				"The lists of settings are ours. Where the chosen value is the least or the greatest of its list, one beyond it may do better still. " +
				"A ranking holds for these lists and this budget only.\n\n" +
				"The control, `iterated`, is the simplest way out of a local optimum: disturb the best design so far, and descend again. It is tuned like the others. " +
				"In capacity assignment it descends by CA_LM and starts from method A, so it is never worse than one run of CA_LM. " +
				"`anneal` is simulated annealing, `tabu` tabu search, `ants` an ant colony system, and `ga` and `ma` are a genetic and a memetic algorithm.",
		},
		experiments: func(Reproduction, Settings) ([]*experiment, error) { return ofStudies(study.experiments) },
		sections:    func() ([]report.Section, error) { return ofStudies(study.sections) },
	}
}
