// Package graphio reads graphs, tables and instances from files as people have
// them, and writes answers.
//
// Every reader takes a name and an [io.Reader]. The name appears in errors, and
// its extension is a hint; the content decides the format, the compression and
// the encoding. Where the content cannot decide, a reader returns an [Error]
// or adds a note to its result. It never guesses in silence.
//
// A reader returns soon after its context ends, even if the [io.Reader] blocks.
// That one call of Read is then left to finish alone.
package graphio
