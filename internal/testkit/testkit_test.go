package testkit

import (
	"testing"

	"example.com/brownfield/network"
)

func TestTheModularReferencesCoverEveryFeature(t *testing.T) {
	var used network.Features
	cases := ModularReferences(t)
	for _, c := range cases {
		used |= c.Instance.Features()
	}
	want := network.FeatureModules | network.FeatureDuplex | network.FeatureDirected |
		network.FeatureDedicated | network.FeatureShared | network.FeatureSplit
	if len(cases) != 60 || want&^used != 0 {
		t.Errorf("%d cases with %v", len(cases), used)
	}
}
