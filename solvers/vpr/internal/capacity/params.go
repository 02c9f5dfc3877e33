package capacity

// Params are the settings of a search. [Defaults] were tuned on fixed-charge instances.
type Params struct {
	// FirstRound is the steps of the first round for each demand and link. Each later one is twice as long.
	FirstRound float64
	Hot, Cold  float64 // the first and last temperatures of a round, in mean steps
	Precision  float64 // of the flow problems, in temperatures
	Settling   float64 // the part at the end of a round in which no penalty falls
	// LeastAppeal is the share of a step that the estimate must buy for a link to start with it.
	LeastAppeal float64

	// An overfull link pays so many times its usual price for a unit, or Barred if it has no capacity.
	Penalty, Barred float64
	// After each Epoch of moves, that is multiplied by Rise if it still is overfull, and else by Fall.
	Epoch      int
	Rise, Fall float64

	// The shares of the work for moves that drop a step, and for those that add one first. The rest make detours.
	DropShare, AddShare float64
	Tournament          int // the most links that a move chooses among
	// A link is drawn to be added with the probability Curiosity, plus Preference times its appeal.
	Curiosity, Preference float64
	// What a failed move would have added is remembered. It fades by Age each time that
	// the move is passed over, and by Decay with each change of the purchase.
	Age, Decay float64

	Ways  int     // the most detours for one link's traffic
	Reach float64 // the probability that a detour takes in one more link, at either end
	Mend  float64 // that it is for an overfull link
	// A detour sees only a random share of a step's cost, from Eager to all, since others will use the step
	// too. It sees Guide less of it on a link of full appeal, and each length is up to Noise longer.
	Eager, Guide, Noise float64
}

// Defaults returns the settings that the solvers use.
func Defaults() Params {
	return Params{
		FirstRound: 8000, Hot: 0.12, Cold: 0.03, Precision: 0.2, Settling: 0.05, LeastAppeal: 0.35,
		Penalty: 2, Barred: 100, Epoch: 50, Rise: 1.2, Fall: 0.97,
		DropShare: 0.1, AddShare: 0.55, Tournament: 3, Curiosity: 0.003, Preference: 3, Age: 0.97, Decay: 0.9,
		Ways: 3, Reach: 0.5, Mend: 0.2, Eager: 0.3, Guide: 0.7, Noise: 0.5,
	}
}
