package navigation

import (
	"errors"
	"fmt"

	"github.com/tactus-robotics/tactus/components/spatial"
)

// The reasons for which the GlobalNavigator gives up, besides a [*BlockedError] and those of package grid.
var (
	ErrSilent = errors.New("a sensor is silent")
	ErrLost   = errors.New("the robot does not know where it is")
	ErrStuck  = errors.New("the base does not get through")
)

// A BlockedError says that the map has a way, but that something stands in it and there is no other.
type BlockedError struct {
	At     spatial.Vec2
	Person bool
}

func (e *BlockedError) Error() string {
	what := "something that is not on the map"
	if e.Person {
		what = "a person"
	}
	return fmt.Sprintf("%s blocks the way at (%.1f, %.1f)", what, e.At.X, e.At.Y)
}
