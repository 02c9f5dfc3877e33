package rng

import (
	"fmt"
	"testing"
)

// Every committed table, and every stored run's key, depends on these values.
func TestTheStreamIsPinned(t *testing.T) {
	r := New(1)
	got := fmt.Sprint(r.Uint64(), r.Float(), r.Between(2, 3), r.Intn(1000), r.Perm(5), Derive(1, "a", "b"))
	if want := "2183370625889186167 0.5421845196011784 2.7998278879416025 503 [4 3 1 2 0] 11405180016554663967"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLabelsDoNotRunTogether(t *testing.T) {
	if Derive(1, "12", "3") == Derive(1, "1", "23") || Derive(11, "2") == Derive(1, "12") {
		t.Error("different work has the same seed")
	}
}
