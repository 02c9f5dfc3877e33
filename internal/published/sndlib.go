package published

import (
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
)

// Unprotectable says why SNDlib accepts no protected design of an instance, or returns "" if it has no such reason.
func Unprotectable(in *network.Instance) string {
	if in.Protection == network.Unprotected {
		return ""
	}
	for k, links := range in.Unavoidable() {
		if len(links) > 0 && in.Demands[k].Bandwidth > 0 {
			return fmt.Sprintf("SNDlib accepts no protected design of this network, because a demand cannot avoid link %q. "+
				"In our model such a link carries the demand once.", in.LinkName(slices.Min(links)))
		}
	}
	return ""
}

// Difference says how a design of an instance, its cost and its bound fare under
// the SNDlib model that it was read with. It returns "" where they mean the same there.
func Difference(in *network.Instance, model string) string {
	if model == "" || strings.HasSuffix(model, "N") {
		return ""
	}
	if reason := Unprotectable(in); reason != "" || !strings.HasSuffix(model, "S") || in.Protection != network.Shared {
		return reason
	}
	text := "SNDlib's survivability S lets a backup depend on the failure, and frees the failed route. " +
		"A design of ours fits there, but a cheaper one may fit too, so our bounds and proofs do not hold there."
	if slices.ContainsFunc(in.Links, func(l network.Link) bool { return slices.Max(l.Slopes) > 0 }) {
		text += " The cost is our model's: SNDlib charges routing costs on the largest flow in any state, which may be less."
	}
	return text
}
