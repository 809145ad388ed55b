// Package glpk is a [model.Backend] on the GNU Linear Programming Kit 5.
//
// The library is loaded at first use, without cgo. On Debian it comes with
// "apt install libglpk40". The environment variable HOMLP_GLPK overrides the
// search with the path of the library.
package glpk
