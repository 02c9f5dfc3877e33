package lns

import "example.com/brownfield/solvers/vpr/internal/work"

// Params are the settings of a search. [Defaults] were tuned on SNDlib.
type Params struct {
	// Profiles suit different networks, and which suits one cannot be told beforehand.
	Profiles []Profile

	// FirstRound is the steps of the first round for each demand and link: a few moves for each.
	FirstRound float64
	// LeastRound is the steps that a round must have to be worth its overhead.
	LeastRound float64
	// Growth makes each round longer than the last, since the time that there is may be unknown.
	Growth float64
	// RestartShare of the work so far is the first round of a later trajectory.
	RestartShare float64
	// TrajectoryRounds is the most work for a trajectory, in its first rounds.
	TrajectoryRounds float64
	// FinalShare of all work goes to the best design of any trajectory.
	FinalShare float64
	// LastRoundShare of the work that is left lets the last round settle before it is stopped.
	LastRoundShare float64
	// Progress is the share of a typical step that a round must gain to count as a success.
	Progress float64
	// A profile's rounds are as long as its credit, which each success adds to and
	// each round discounts, but never shorter than a share of the longest.
	Discredit   float64
	LeastCredit float64
	// Scatter is the largest factor on a link's price when a trajectory starts afresh.
	Scatter float64

	// An epoch is the time between changes of the prices: so many moves for each
	// link, but at most such a share of a round.
	EpochMoves float64
	EpochShare float64
	// Settling is the part at the end of a round in which no link may stay overfull.
	Settling float64

	// The shares of the kinds of move. The rest stir. A drop costs as much as five small moves.
	DropShare  float64
	OpenShare  float64
	EjectShare float64

	// SmallHeat cools the moves that change no purchase on purpose. They are many,
	// and at full heat would undo the packing that the others rely on.
	SmallHeat float64

	// MostPressure lets the smallest excess outweigh a step, and keeps sums of prices exact enough.
	MostPressure float64
	// SettlingRise makes every link fit or grow within a few epochs.
	SettlingRise float64
	// Contested is the pressure up to which a link's toll follows it, as its fourth
	// root. Paths then spare the links that are often overfull.
	Contested float64

	// How often a move does each of its optional parts. The search is not sensitive
	// to these, but does worse without any one of them.
	ChainChance     float64 // it goes on to a neighbour, since traffic leaves a whole path
	NeighbourChance float64 // a neighbour gets a step in exchange
	DetourChance    float64 // a whole detour does
	BySizeChance    float64 // a few large demands are lifted, not many small ones
	NoiseChance     float64
	// Handful is the most demands that are lifted at random, to make room for exchanges.
	Handful int

	// A move looks this many steps up or down for better value than the next one.
	// It sometimes takes the next one regardless, and sometimes goes a step further.
	StepsSeen     int
	NearestChance float64
	FurtherChance float64

	// Repair is most of a move's work, and most moves are past saving.
	// MostRepairs is how many overfull links one move may try to relieve.
	MostRepairs int
	// MostFailures is how many of a link's demands may find nothing better before the link is left.
	MostFailures int
	// Optimism is how much repair is taken to gain at most, in the penalties that it could remove.
	Optimism float64
	// Negligible is the share of a typical step that counts as a rounding error.
	Negligible float64

	// With SampleFrom demands for each link, the search begins on a sample.
	SampleFrom float64
	// Strata is the least number of them for each link. There are about twice as many.
	Strata float64
	// Margin is added to the sample's traffic, since a search fits a purchase to its accidents.
	Margin float64
	// A sample gets at most the work of SampleRounds first rounds, and SampleShare of what is left.
	SampleRounds, SampleShare float64
	// Refining is the work of placing all demands afterwards, in that of loading a routing.
	// Caution times as much is kept for it.
	Refining, Caution float64

	// Vast is how many times all the work a first round must need for slope scaling to pay.
	Vast float64
	// ScalingShare is the most of the work that it takes.
	ScalingShare float64
	// ScalingPatience is how many passes in a row may find nothing better.
	ScalingPatience int
	// ScalingPace is the weight of a pass's prices against the earlier ones. At 1 the routing swings to and fro.
	ScalingPace float64
	// Dearest is the most that a length becomes, in the link's unit prices.
	Dearest float64
}

// Profile is how one round of annealing behaves.
type Profile struct {
	Hot, Cold  float64 // the first and last temperatures, in typical steps
	Weight     float64 // the least price of excess, in unit prices
	Toll       float64 // the least price of any load, in unit prices
	Rise, Fall float64 // what an epoch multiplies a link's pressure by, if it is overfull and if not
}

// Defaults returns the settings that the solvers use.
func Defaults() Params {
	return Params{
		Profiles: []Profile{
			// Stiff: nearly the true stairs, which gives good designs soonest.
			{Hot: 0.1, Cold: 0.01, Weight: 4, Toll: 0.1, Rise: 1.4, Fall: 0.98},
			// Fluid: for demands that are small beside the modules.
			{Hot: 0.1, Cold: 0.02, Weight: 0.75, Toll: 0.11, Rise: 1.12, Fall: 0.995},
			// Fine: for links with many modules each, where the last fraction of a percent is to gain.
			{Hot: 0.07, Cold: 0.03, Weight: 0.5, Toll: 0.025, Rise: 1.15, Fall: 0.992},
			// Hot: for demands that are about as large as the modules.
			{Hot: 0.8, Cold: 0.25, Weight: 10, Toll: 0.1, Rise: 1.4, Fall: 0.98},
			// Direct: short paths first, for links with a high usage price or large steps.
			{Hot: 0.4, Cold: 0.01, Weight: 1.2, Toll: 0.45, Rise: 1.07, Fall: 0.995},
		},

		FirstRound:       130 * work.Price,
		LeastRound:       2e4 * work.Price,
		Growth:           1.3,
		RestartShare:     0.005,
		TrajectoryRounds: 60,
		FinalShare:       0.35,
		LastRoundShare:   0.98,
		Progress:         0.05,
		Discredit:        0.7,
		LeastCredit:      0.2,
		Scatter:          2.5,

		EpochMoves: 0.2,
		EpochShare: 1.0 / 400,
		Settling:   0.06,

		DropShare:  0.2,
		OpenShare:  0.06,
		EjectShare: 0.32,

		SmallHeat: 0.15,

		MostPressure: 1e9,
		SettlingRise: 2,
		Contested:    100,

		ChainChance:     0.4,
		NeighbourChance: 0.35,
		DetourChance:    0.35,
		BySizeChance:    0.6,
		NoiseChance:     0.5,
		Handful:         4,

		StepsSeen:     3,
		NearestChance: 0.3,
		FurtherChance: 0.12,

		MostRepairs:  12,
		MostFailures: 14,
		Optimism:     1.6,
		Negligible:   1e-9,

		SampleFrom:   32,
		Strata:       1.5,
		Margin:       0.03,
		SampleRounds: 15,
		SampleShare:  0.75,
		Refining:     5,
		Caution:      1.6,

		Vast:            5,
		ScalingShare:    0.4,
		ScalingPatience: 4,
		ScalingPace:     0.5,
		Dearest:         30,
	}
}
