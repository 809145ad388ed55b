// Package lpfile reads and writes linear models as MPS and CPLEX LP files.
//
// [Read] takes either format, gzipped or not, and tells them apart by content.
// It refuses by name whatever a linear model cannot hold, such as quadratic
// terms or special ordered sets.
//
// [WriteMPS] and [WriteLP] use only the parts of the formats on which solvers
// agree, so a file means the same to each. Numbers are written exactly, and any
// label gives a valid name of its own: x[web app,v2] becomes x(web%20app,v2),
// and a comment in the file leads back to the label.
package lpfile
