// Package crosscheck holds the tests that all the C backends share: against
// each other, against known optima, and of their conduct in a process.
package crosscheck
