package userfile

import (
	"fmt"
	"strings"
)

// Suggest is the remedy for an unknown name: the option that was probably meant, or else the list.
func Suggest(word string, options []string) string {
	if nearest, ok := Nearest(word, options); ok {
		return fmt.Sprintf("did you mean %s?", nearest)
	}
	const mostListed = 16
	switch {
	case len(options) == 0:
		return "none is declared"
	case len(options) > mostListed:
		return "use one of " + strings.Join(options[:mostListed], ", ") + ", ..."
	}
	return "use one of " + strings.Join(options, ", ")
}

// Nearest returns the option of which word is most likely a misspelling, if there is one.
func Nearest(word string, options []string) (nearest string, ok bool) {
	letters := []rune(strings.ToLower(word))
	least := min(max(len(letters)/3, 1), 3) + 1
	for _, option := range options {
		other := []rune(strings.ToLower(option))
		if len(other) >= len(letters)+least || len(letters) >= len(other)+least {
			continue
		}
		if d := editDistance(letters, other); d < least {
			nearest, least, ok = option, d, true
		}
	}
	return nearest, ok
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	var older []int
	above := make([]int, len(b)+1)
	for j := range above {
		above[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row := make([]int, len(b)+1)
		row[0] = i
		for j := 1; j <= len(b); j++ {
			substitute := above[j-1]
			if a[i-1] != b[j-1] {
				substitute++
			}
			row[j] = min(substitute, above[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, above = above, row
	}
	return above[len(b)]
}
