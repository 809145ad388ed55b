package gini_test

import (
	"testing"

	"github.com/homlp/homlp/backends/gini"
	"github.com/homlp/homlp/conformance"
)

func TestConformance(t *testing.T) {
	if err := conformance.TestSAT(t.Context(), gini.Adapt(newStandIn)); err != nil {
		t.Error(err)
	}
}
