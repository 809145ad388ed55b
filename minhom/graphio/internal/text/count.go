package text

import "strconv"

// Count returns "1 vertex" or "2 vertices", for a message.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
