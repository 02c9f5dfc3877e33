package formats_test

import (
	"testing"

	"example.com/brownfield/internal/testkit"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}
