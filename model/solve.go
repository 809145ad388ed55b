package model

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// settledByModel is the Native status of a solve that needed no backend.
const settledByModel = "settled without the backend"

// ErrWrongAnswer is wrapped by the error for a backend's answer that fails the
// model's checks: a point that breaks a constraint, say, or a claim of
// optimality with no point.
var ErrWrongAnswer = errors.New("wrong answer")

// Solve solves the model on the backend, and checks what comes back. A point
// may break a constraint by at most 1e-6 of its largest term (or of 1), and
// the values of its integers are exactly whole.
//
// A context that ends is not an error: the status is then [Interrupted], with
// the best point and bound so far. Asking for more than the backend declares
// is an [*UnsupportedError].
func (m *Model) Solve(ctx context.Context, backend Backend, options Options) (*Solution, error) {
	if err := m.checkRequest(backend, options); err != nil {
		return nil, err
	}
	n, settled := m.normalise(ctx, options.Relax)
	if settled != unsettled {
		return m.accept(&Solution{Status: settled, Native: settledByModel, Bound: math.Inf(-1)}, n, options)
	}
	if len(n.problem.Rows) == 0 {
		return m.accept(solveWithoutRows(n.problem.Columns), n, options)
	}

	raw, err := backend.Solve(ctx, n.problem, m.backendOptions(options))
	if err != nil {
		return nil, err
	}
	solution, err := m.accept(raw, n, options)
	if err != nil {
		return nil, fmt.Errorf("model: %T gave a %w: %w", backend, ErrWrongAnswer, err)
	}
	if solution.Status == InfeasibleOrUnbounded {
		return m.tellInfeasibleFromUnbounded(ctx, backend, solution, options.Relax)
	}
	return solution, nil
}

func (m *Model) checkRequest(backend Backend, options Options) error {
	integers := !options.Relax && m.integers
	can := AbilitiesOf(backend)
	lacks := func(ability string) error { return &UnsupportedError{fmt.Sprintf("%T", backend), ability} }
	switch {
	case m.err != nil:
		return m.err
	case backend == nil:
		return errors.New("model: the backend is nil; pass one such as simplex.Backend{}")
	case !finite(options.Gap) || options.Gap < 0:
		return fmt.Errorf("model: the gap is %v; it must be a number from 0 up", options.Gap)
	case options.Start != nil && len(options.Start) != m.columns.size:
		return fmt.Errorf("model: the start has %d values for %d variables", len(options.Start), m.columns.size)
	case options.Duals && integers:
		return errors.New("model: a model with integers has no duals; set Relax for those of its LP")
	case integers && !can.Integers:
		return lacks("Integers")
	case options.Duals && !can.Duals:
		return lacks("Duals")
	case options.Start != nil && !can.Start:
		return lacks("Start")
	}
	return nil
}

// backendOptions restates the options in terms of the Problem.
func (m *Model) backendOptions(options Options) Options {
	out := Options{Gap: options.Gap, Duals: options.Duals}
	if options.Start == nil {
		return out
	}
	if start, err := m.checkPoint(options.Start, options.Relax); err == nil {
		out.Start = start
		if m.constant != 0 {
			out.Start = append(out.Start, 1)
		}
	}
	return out
}

// accept checks a backend's answer, and restates it in terms of the model.
func (m *Model) accept(raw *Solution, n normalised, options Options) (*Solution, error) {
	if err := checkClaims(raw, n.problem, options); err != nil {
		return nil, err
	}
	s := &Solution{Status: raw.Status, Native: raw.Native, Objective: math.NaN(), model: m}
	cost, scale := math.Inf(1), 0.0 // the problem's objective, and its largest term
	if raw.HasPoint() {
		point, err := m.checkPoint(raw.Values[:m.columns.size], options.Relax)
		if err != nil {
			return nil, err
		}
		s.Values = point
		s.Objective, scale = activity(m.objective, point)
		s.Objective += m.constant
		cost, scale = m.sign()*s.Objective, max(scale, math.Abs(m.constant), math.Abs(s.Objective))
	}

	bound := math.Inf(-1)
	switch raw.Status {
	case Optimal, Infeasible:
		bound = cost
	case WithinGap, Interrupted:
		if outside(raw.Bound, math.Inf(-1), cost, scale) {
			return nil, fmt.Errorf("its bound %v is beaten by its own point, at %v", raw.Bound, cost)
		}
		bound = min(raw.Bound, cost)
	case Unbounded, InfeasibleOrUnbounded:
	}
	s.Bound = m.sign()*bound + 0

	if options.Duals && raw.Status == Optimal {
		s.Duals = make([]float64, m.rows.size)
		for row, constraint := range n.constraint {
			s.Duals[constraint] = m.sign()*raw.Duals[row] + 0
		}
	}
	return s, nil
}

// checkClaims checks that the parts of an answer fit its status and the problem.
func checkClaims(raw *Solution, problem *Problem, options Options) error {
	switch {
	case raw == nil:
		return errors.New("it returned neither a solution nor an error")
	case raw.Status < Optimal || raw.Status > Interrupted:
		return fmt.Errorf("its status is %v", raw.Status)
	case (raw.Status == Optimal || raw.Status == WithinGap) && !raw.HasPoint():
		return fmt.Errorf("it says %v, and has no point", raw.Status)
	case raw.Status == Infeasible && raw.HasPoint():
		return errors.New("it says infeasible, and has a point")
	case raw.HasPoint() && len(raw.Values) != len(problem.Columns):
		return fmt.Errorf("its point has %d values for %d columns", len(raw.Values), len(problem.Columns))
	case options.Duals && raw.Status == Optimal && len(raw.Duals) != len(problem.Rows):
		return fmt.Errorf("it has %d duals for %d rows", len(raw.Duals), len(problem.Rows))
	}
	return nil
}

// tellInfeasibleFromUnbounded solves again with no objective: any point then
// shows that the model was unbounded.
func (m *Model) tellInfeasibleFromUnbounded(ctx context.Context, backend Backend, s *Solution, relax bool) (*Solution, error) {
	status := Infeasible // what cannot be unbounded, having no objective
	if len(m.objective) > 0 {
		plain := Model{columns: m.columns, rows: m.rows, entries: m.entries, integers: m.integers}
		second, err := plain.Solve(ctx, backend, Options{Relax: relax})
		if err != nil {
			return nil, err
		}
		if status = second.Status; second.HasPoint() {
			status = Unbounded
		}
	}
	s.Status = status
	if status == Infeasible {
		s.Bound = m.sign() * math.Inf(1)
	}
	return s, nil
}
