package suggest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/homlp/homlp/internal/suggest"
)

func TestNearest(t *testing.T) {
	long := strings.Repeat("folder/", 20)
	for name, names := range map[string][]string{ // the nearest is the last
		"bilingl":     {"mail", "bill", "billing"},
		"API":         {"app", "api"},
		"cafè":        {"cafés", "café"},
		long + "wbe":  {long + "api", long + "db", long + "web"},
		long + "x.go": {"x.go", long + "y.go"},
	} {
		if got, ok := suggest.Nearest(name, slices.Values(names)); !ok || got != names[len(names)-1] {
			t.Errorf("the nearest to %q of %q is %q", name, names, got)
		}
	}
}
