// Package scenarios holds only tests, which drive the standard components and behaviors through small
// simulated homes and judge them by the true state. Each varies its home by a seed; -seeds N runs more.
package scenarios
