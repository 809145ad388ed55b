package crosscheck

import (
	"testing"

	"github.com/homlp/homlp/backends/cbc"
	"github.com/homlp/homlp/backends/glpk"
	"github.com/homlp/homlp/backends/highs"
	"github.com/homlp/homlp/backends/lpsolve"
	"github.com/homlp/homlp/internal/sharedtest"
	"github.com/homlp/homlp/model"
)

type backend interface {
	model.Able
	Version() (string, error)
}

var backends = []struct {
	name string
	backend
}{{"lpsolve", lpsolve.Backend{}}, {"glpk", glpk.Backend{}}, {"cbc", cbc.Backend{}}, {"highs", highs.Backend{}}}

// forEach runs a subtest for each backend, and skips those that are missing.
func forEach(t *testing.T, test func(t *testing.T, b backend)) {
	t.Helper()
	for _, b := range backends {
		t.Run(b.name, func(t *testing.T) {
			if _, err := b.Version(); err != nil {
				if b.name == "highs" { // Debian 12 has none, so CI cannot require it
					t.Skip(err)
				}
				sharedtest.Missing(t, err)
			}
			test(t, b.backend)
		})
	}
}
