// Package behaviors holds the specs of the built-in behaviors, for tools that draw them. The
// behaviors themselves are the packages below it.
package behaviors

import "embed"

// Specs holds every built-in spec, by a path such as waiter/waiter.fsm.yaml.
//
//go:embed */*.fsm.yaml
var Specs embed.FS
