// Package speech holds only the tests of drivers/speech with the real programs: make test-speech.
package speech
