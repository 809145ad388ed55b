// Package lpsolve is a [model.Backend] on lp_solve 5.5.
//
// The library is loaded at first use, without cgo. On Debian it comes with
// "apt install lp-solve". The environment variable HOMLP_LPSOLVE overrides the
// search with the path of the library.
package lpsolve
