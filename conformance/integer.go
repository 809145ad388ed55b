package conformance

import "github.com/homlp/homlp/model"

// integerPair adds two integer variables with the same bounds.
func integerPair(m *model.Model, lower, upper float64) (x, y model.Var) {
	return m.Integer("x", lower, upper), m.Integer("y", lower, upper)
}

// integerCases are the small integer models of the contract.
func integerCases() []testCase {
	return []testCase{
		example("integers/far-from-the-lp", func(m *model.Model) answer {
			x, y := integerPair(m, 0, inf)
			m.Add("first", x.Plus(y).AtMost(6))
			m.Add("second", sum(5, x, 9, y).AtMost(45))
			m.Maximize(sum(5, x, 8, y))
			return optimum(40, 0, 5)
		}),
		example("integers/fractional-bounds", func(m *model.Model) answer {
			x, y := integerPair(m, -2.5, 3.7)
			m.Add("row", x.Plus(y).AtMost(10))
			m.Minimize(x.Minus(y))
			return optimum(-5, -2, 3)
		}),
		example("integers/none-within-bounds", func(m *model.Model) answer {
			m.Add("row", m.Integer("x", 0.2, 0.8).AtLeast(0))
			return infeasible()
		}),
		example("integers/negative", func(m *model.Model) answer {
			x, y := integerPair(m, -inf, -1)
			m.Add("down", x.Times(2).AtLeast(-7))
			m.Add("up", y.Times(2).AtMost(-5))
			m.Minimize(x.Minus(y))
			return optimum(0, -3, -3)
		}),
		example("integers/free", func(m *model.Model) answer {
			x, y := integerPair(m, -inf, inf)
			m.Add("first", sum(2, x, 2, y).AtLeast(-13))
			m.Add("second", sum(2, x, -2, y).AtLeast(-5))
			m.Minimize(sum(3, x, 1, y))
			return optimum(-14, -4, -2)
		}),
		// A search that has the point at 6, and demands whole improvements, misses 5.5.
		example("integers/mixed", func(m *model.Model) answer {
			x, y := m.Integer("x", 0, 10), m.Continuous("y", 0, inf)
			m.Add("row", x.Plus(y).AtLeast(2.5))
			m.Minimize(sum(2, x, 3, y))
			return optimum(5.5, 2, 0.5)
		}),
		example("integers/only-the-lp-is-feasible", func(m *model.Model) answer {
			x, y := integerPair(m, 0, 1)
			z := m.Binary("z")
			m.Add("xy", x.Plus(y).Equals(1))
			m.Add("yz", y.Plus(z).Equals(1))
			m.Add("zx", z.Plus(x).Equals(1))
			return infeasible()
		}),
		example("integers/unbounded", func(m *model.Model) answer {
			x, y := integerPair(m, 0, inf)
			m.Add("row", sum(2, x, -2, y).AtMost(1))
			m.Maximize(x)
			return unbounded()
		}),
		example("integers/only-the-lp-is-unbounded", func(m *model.Model) answer {
			x, y := integerPair(m, 0, 5)
			z := m.Continuous("z", 0, inf)
			m.Add("odd", sum(2, x, 2, y).Equals(3))
			m.Add("ray", z.Minus(x).AtLeast(0))
			m.Maximize(z)
			return infeasible()
		}),
		// The LP opens the switch by 5e-6, which a loose tolerance takes for 0.
		example("integers/big-m", func(m *model.Model) answer {
			open, flow := m.Binary("open"), m.Continuous("flow", 0, inf)
			m.Add("switch", model.AtMost(flow, open.Times(200_000)))
			m.Add("demand", flow.AtLeast(1))
			m.Minimize(sum(10, open, 1, flow))
			return optimum(11, 1, 1)
		}),
		// Each branch moves a bound by 1, and the first point is 100 branches down.
		example("integers/deep", func(m *model.Model) answer {
			x, y := integerPair(m, 0, 1000)
			m.Add("row", sum(101, x, -100, y).Equals(-1))
			m.Minimize(x.Plus(y))
			return optimum(199, 99, 100)
		}),
	}
}
