package model

import "strings"

// A Label says what a variable or a constraint stands for. Labels are for
// people: they may hold any text, and need not be distinct.
type Label struct {
	// Name is the family, such as "C8" or "budget".
	Name string
	// About tells the members of a family apart, as subscripts do.
	About []string
}

// String returns the label as name or name[about,about].
func (l Label) String() string {
	if len(l.About) == 0 {
		return l.Name
	}
	return l.Name + "[" + strings.Join(l.About, ",") + "]"
}
