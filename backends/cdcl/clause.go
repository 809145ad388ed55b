package cdcl

// An arena holds all the clauses in one array, each as a header and then its
// literals. The first two literals are the watched ones.
type arena []literal

// A clause is the position of its header in the arena.
type clause uint32

// The words of a header.
const (
	sizeWord   = iota
	glueWord   // the fewest decision levels that it has spanned; 0 for an original clause
	creditWord // how many more reductions it survives without being used
	resumeWord // where the last search for a new watch ended
	headerSize
)

const (
	// binary marks a clause of two literals in a watch. Positions stay below it.
	binary clause = 1 << 31
	// noClause is the reason for a decision, or for a fact of level 0.
	noClause = binary - 1
	// deleted is the credit of a clause that the next collection removes.
	deleted = ^literal(0)
)

func (a *arena) add(literals []literal, glue int) clause {
	c := clause(len(*a))
	*a = append(append(*a, literal(len(literals)), literal(glue), 0, 2), literals...)
	return c
}

func (a arena) literals(c clause) []literal { return a[c+headerSize : a.next(c)] }
func (a arena) next(c clause) clause        { return c + headerSize + clause(a[c+sizeWord]) }
func (a arena) end() clause                 { return clause(len(a)) }
func (a arena) glue(c clause) int           { return int(a[c+glueWord]) }

// A watch asks for a clause to be visited when one of its literals turns false.
type watch struct {
	clause clause
	// blocker is another literal of the clause. While it is true there is no
	// need to look at the clause; for a binary one there never is.
	blocker literal
}

// attach watches the first two literals of a clause.
func (s *search) attach(c clause) {
	literals := s.arena.literals(c)
	if len(literals) == 2 {
		c |= binary
	}
	first, second := literals[0], literals[1]
	s.watches[first] = append(s.watches[first], watch{c, second})
	s.watches[second] = append(s.watches[second], watch{c, first})
}
