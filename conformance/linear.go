package conformance

import (
	"math"
	"slices"

	"github.com/homlp/homlp/model"
)

var inf = math.Inf(1)

// linearCases are the small LPs of the contract. The model settles some without
// the backend; they stay, as the promise is about the two together.
func linearCases() []testCase {
	return slices.Concat(expressionCases(), boundCases(), rowCases(), statusCases(), dualCases(), numberCases())
}

// pair adds two real variables with the same bounds.
func pair(m *model.Model, lower, upper float64) (x, y model.Var) {
	return m.Continuous("x", lower, upper), m.Continuous("y", lower, upper)
}

// sum returns ax + by.
func sum(a float64, x model.Var, b float64, y model.Var) model.Expr {
	return x.Times(a).Plus(y.Times(b))
}

func expressionCases() []testCase {
	return []testCase{
		example("terms/twice-in-a-row", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("row", x.Plus(y).Plus(x).AtLeast(6))
			m.Minimize(x.Plus(y).Plus(y))
			return optimum(3, 3, 0)
		}),
		example("terms/on-both-sides", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("row", model.AtLeast(sum(3, x, 1, y), x.Plus(y).Plus(model.Constant(5))))
			m.Minimize(x.Plus(y))
			return optimum(2.5, 2.5, 0)
		}),
		example("objective/constant", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("row", x.Plus(y).AtLeast(2))
			m.Minimize(sum(1, x, 3, y).Plus(model.Constant(-7.5)))
			return optimum(-5.5, 2, 0)
		}),
		example("objective/maximise", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("first", sum(6, x, 4, y).AtMost(24))
			m.Add("second", sum(1, x, 2, y).AtMost(6))
			m.Maximize(sum(5, x, 4, y).Plus(model.Constant(100)))
			return optimum(121, 3, 1.5)
		}),
		example("objective/none", func(m *model.Model) answer {
			x, y := pair(m, -inf, inf)
			m.Add("total", x.Plus(y).Equals(5))
			m.Add("difference", x.Minus(y).Equals(-7))
			return optimum(0, -1, 6)
		}),
	}
}

func boundCases() []testCase {
	return []testCase{
		example("bounds/free", func(m *model.Model) answer {
			x, y := pair(m, -inf, inf)
			m.Add("first", x.Plus(y).AtLeast(-10))
			m.Add("second", x.Minus(y).AtLeast(-4))
			m.Minimize(sum(3, x, 1, y))
			return optimum(-24, -7, -3)
		}),
		example("bounds/fixed", func(m *model.Model) answer {
			x, y := m.Continuous("x", -2.5, -2.5), m.Continuous("y", 0, inf)
			m.Add("row", x.Plus(y).AtLeast(1))
			m.Minimize(sum(-4, x, 1, y))
			return optimum(13.5, -2.5, 3.5)
		}),
		example("bounds/negative", func(m *model.Model) answer {
			x, y := pair(m, -8, -3)
			m.Add("row", x.Plus(y).AtMost(-7))
			m.Minimize(x.Minus(y))
			return optimum(-5, -8, -3)
		}),
		example("bounds/upper-only", func(m *model.Model) answer {
			x, y := pair(m, -inf, -2)
			m.Add("row", x.Plus(y).AtLeast(-9))
			m.Minimize(x.Minus(y))
			return optimum(-5, -7, -2)
		}),
		example("bounds/in-no-row", func(m *model.Model) answer {
			x, y := pair(m, 1, 4)
			m.Add("row", x.AtLeast(2))
			m.Minimize(x.Minus(y))
			return optimum(-2, 2, 4)
		}),
		example("bounds/crossed", func(m *model.Model) answer {
			m.Add("row", m.Continuous("x", 2, 1).AtLeast(0))
			return infeasible()
		}),
	}
}

func rowCases() []testCase {
	return []testCase{
		example("rows/ranged", func(m *model.Model) answer {
			x, y := pair(m, -20, 20)
			m.Add("at its lower end", x.Plus(y).Between(2, 5))
			m.Add("at its upper end", x.Minus(y).Between(-3, -1))
			m.Minimize(sum(1, x, 3, y))
			return optimum(5, 0.5, 1.5)
		}),
		example("rows/equal", func(m *model.Model) answer {
			x, y := pair(m, 0, 10)
			m.Add("pressed down", x.Times(2).Equals(3))
			m.Add("pressed up", x.Plus(y).Equals(4))
			m.Minimize(x.Minus(y))
			return optimum(-1, 1.5, 2.5)
		}),
		example("rows/repeated", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			for _, factor := range []float64{1, 1, -2} {
				m.Add("row", x.Plus(y).Times(factor).Equals(4*factor))
			}
			m.Minimize(sum(2, x, 1, y))
			return optimum(4, 0, 4)
		}),
		example("rows/empty", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("empty", x.Minus(x).AtMost(1))
			m.Add("without bounds", y.AtMost(inf))
			m.Add("row", x.Minus(y).AtLeast(1))
			m.Minimize(x.Plus(y))
			return optimum(1, 1, 0)
		}),
		example("rows/empty-and-false", func(m *model.Model) answer {
			x, y := pair(m, 0, 1)
			m.Add("row", x.Plus(y).AtMost(1))
			m.Add("empty", x.Minus(x).AtLeast(1))
			return infeasible()
		}),
		example("rows/none", func(m *model.Model) answer {
			x, y := pair(m, -1, 2)
			m.Minimize(x.Minus(y))
			return optimum(-3, -1, 2)
		}),
		example("rows/no-variables", func(m *model.Model) answer {
			m.Minimize(model.Constant(4))
			return optimum(4)
		}),
		// Beale's LP, on which the textbook simplex method cycles.
		example("rows/degenerate", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			z, w := m.Continuous("z", 0, inf), m.Continuous("w", 0, inf)
			m.Add("first", sum(0.25, x, -8, y).Plus(sum(-1, z, 9, w)).AtMost(0))
			m.Add("second", sum(0.5, x, -12, y).Plus(sum(-0.5, z, 3, w)).AtMost(0))
			m.Add("third", z.AtMost(1))
			m.Minimize(sum(-0.75, x, 20, y).Plus(sum(-0.5, z, 6, w)))
			return optimum(-1.25, 1, 0, 1, 0)
		}),
	}
}

func statusCases() []testCase {
	return []testCase{
		example("status/infeasible", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("low", sum(2, x, 1, y).AtMost(2))
			m.Add("high", x.Plus(y).AtLeast(2.001))
			m.Minimize(x)
			return infeasible()
		}),
		example("status/unbounded", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("row", x.Minus(y).Between(1, 2))
			m.Maximize(x.Plus(y))
			return unbounded()
		}),
		example("status/unbounded-in-no-row", func(m *model.Model) answer {
			x, y := pair(m, -inf, inf)
			m.Add("row", x.AtLeast(1))
			m.Minimize(x.Plus(y))
			return unbounded()
		}),
		example("status/infeasible-with-a-ray", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("one way", x.Minus(y).AtLeast(1))
			m.Add("the other", y.Minus(x).AtLeast(1))
			m.Maximize(x.Plus(y))
			return infeasible()
		}),
		example("status/bounded-with-a-ray", func(m *model.Model) answer {
			x, y := pair(m, -inf, inf)
			m.Add("row", x.Minus(y).AtLeast(3))
			m.Minimize(x.Minus(y))
			return optimum(3)
		}),
	}
}

func dualCases() []testCase {
	// Each row binds a variable of its own, but for the last, which is slack.
	rows := func(m *model.Model) model.Expr {
		x, y := pair(m, -inf, inf)
		z, w := m.Continuous("z", -inf, inf), m.Continuous("w", -inf, inf)
		m.Add("at least", x.Times(2).AtLeast(2))
		m.Add("at most", y.AtMost(4))
		m.Add("equal", z.Times(-4).Equals(8))
		m.Add("ranged", w.Between(1, 3))
		m.Add("slack", x.Plus(y).AtMost(50))
		return sum(3, x, -5, y).Plus(sum(2, z, -7, w))
	}
	return []testCase{
		example("duals/signs", func(m *model.Model) answer {
			m.Minimize(rows(m))
			return optimum(-42, 1, 4, -2, 3).withDuals(1.5, -5, -0.5, -7, 0)
		}),
		example("duals/maximise", func(m *model.Model) answer {
			m.Maximize(rows(m).Times(-1).Plus(model.Constant(8)))
			return optimum(50, 1, 4, -2, 3).withDuals(-1.5, 5, 0.5, 7, 0)
		}),
	}
}

func numberCases() []testCase {
	return []testCase{
		example("numbers/fifteen-digits", func(m *model.Model) answer {
			const small, large = 1.23456789012345, 987654321.012345
			x, y := pair(m, 0, inf)
			m.Add("small", x.AtLeast(small))
			m.Add("large", y.AtMost(large))
			m.Minimize(x.Minus(y))
			return optimum(small-large, small, large).within(2e-15)
		}),
		example("numbers/close-costs", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			z, w := m.Continuous("z", 0, inf), m.Continuous("w", 0, inf)
			m.Add("first is cheaper", x.Plus(y).Equals(1))
			m.Add("second is cheaper", z.Plus(w).Equals(1))
			m.Minimize(sum(100_000_000, x, 100_000_001, y).Plus(sum(100_000_001, z, 100_000_000, w)))
			return optimum(200_000_000, 1, 0, 0, 1)
		}),
		example("numbers/wide-range", func(m *model.Model) answer {
			x, y := pair(m, 0, inf)
			m.Add("small", sum(1e-4, x, 2e-4, y).AtLeast(4e-4))
			m.Add("large", sum(1e6, x, -1e6, y).AtLeast(1e6))
			m.Minimize(x.Plus(y))
			return optimum(3, 2, 1)
		}),
	}
}
