// Package gini adapts the SAT solver github.com/go-air/gini, without importing
// it. A program that has that module writes:
//
//	import (
//		realgini "github.com/go-air/gini"
//		"github.com/homlp/homlp/backends/gini"
//	)
//
//	solver := gini.Adapt(realgini.New)
//
// The tests drive this adapter through a stand-in, and not through gini itself.
package gini
