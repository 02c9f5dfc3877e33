package ruin

const (
	tollShare   = 0.1
	baseWeight  = 2
	endWeight   = 2
	weightUp    = 1.1
	weightDown  = 0.95
	hot         = 0.15
	cold        = 0.02
	smallHeat   = 0.2
	epochMoves  = 1
	dropShare   = 0.3
	openShare   = 0.1
	detourShare = 0.5
	repairTries = 10
	repairLinks = 10
	hopeless    = 1
	extra       = 4

	firstRound = 300
	growth     = 3
	noise      = 0.3
)
