package column

import (
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/quantity"
)

// Verdict is what a row's status says.
type Verdict int

// The verdicts, from the mildest.
const (
	listed Verdict = iota // by --status
	Live
	Doubtful // such as planned: the row counts, with a warning
	Retired
)

var (
	retiredWord = whole(`decom.*|deprovision.*|deactivated|inactive|disabled|disconnected|dismantled|` +
		`(admin(istratively)?|oper|lowerlayer)?down|shut(down)?|off(line)?|outof(service|use|order)|oos|not(inservice|inuse|active)|` +
		`retired|ceased|cancell?ed|terminated|removed|deleted|closed|dead|failed|abandoned|obsolete|expired|suspended|false|no`)
	liveWord = whole(`active|enabled|in(service|use|production|operation)|live|up|on(line)?|ok|operational|` +
		`connected|current|existing|installed|production|provisioned|working|true|yes`)
)

// isStatus passes over the words that are also the codes of states, such as OK and ON.
func isStatus(value string) bool {
	word := Key(value)
	return word == "up" || word == "planned" || len(word) > len("OK") && (liveWord.MatchString(word) || retiredWord.MatchString(word))
}

// Truth reads yes or no.
func Truth(word string) (value, known bool) {
	word = strings.ToLower(word)
	value = slices.Contains([]string{"true", "yes", "y", "1", "1.0"}, word)
	return value, value || slices.Contains([]string{"false", "no", "n", "0", "0.0"}, word)
}

func isCount(value string) bool {
	_, known := Truth(value)
	return !known && quantity.IsNumber(value)
}

// Status returns the row's harshest verdict, and the column that gives it. With --status, a row needs one status that is listed.
func (r *Row) Status() (worst Verdict, by *Use) {
	var unlisted *Use
	isListed := r.statuses == nil
	for _, u := range r.Uses {
		if u.Role != "status" && u.Role != "enabled" && u.Role != "disabled" || r.Cell(u).Text == "" {
			continue
		}
		v := u.verdict(r.Cell(u).Text, r.statuses)
		if u.Role == "status" {
			isListed, unlisted = isListed || v == listed, u
		}
		if v > worst {
			worst, by = v, u
		}
	}
	if !isListed && unlisted != nil {
		return Retired, unlisted
	}
	return worst, by
}

func (u *Use) verdict(value string, wanted []string) Verdict {
	const remembered = 1000 // far more statuses than any inventory has
	v, seen := u.verdicts[value]
	if seen {
		return v
	}
	word := Key(value)
	switch isTrue, isBoolean := Truth(value); {
	case slices.Contains(wanted, "all") || slices.Contains(wanted, word):
		v = listed
	case u.Role != "status" && isBoolean && isTrue != (u.Role == "enabled"), u.Role == "status" && retiredWord.MatchString(word):
		v = Retired
	case u.Role != "status" && isBoolean, liveWord.MatchString(word):
		v = Live
	default:
		v = Doubtful
	}
	if u.verdicts == nil || len(u.verdicts) == remembered {
		u.verdicts = map[string]Verdict{}
	}
	u.verdicts[value] = v
	return v
}
