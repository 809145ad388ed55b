// Package cdcl is the built-in SAT solver, in pure Go: conflict-driven clause
// learning, in the line of MiniSat (Eén and Sörensson, 2003).
//
// It watches two literals of each clause, learns the first unique implication
// point and minimises it, branches on the most active variable with its saved
// phase, and deletes learnt clauses by their glue (Audemard and Simon, 2009).
// It alternates between a mode that restarts often, which suits refutations,
// and one that seldom restarts and returns to its longest conflict-free
// assignment, which suits satisfiable formulas (Biere and Fleury, 2020).
//
// It makes no random choice and reads no clock: the same formula and
// assumptions give the same solution.
package cdcl
