package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-robotics/tactus/components/manipulation/collision"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime"
	"github.com/tactus-robotics/tactus/components/manipulation/mintime/hera"
	"github.com/tactus-robotics/tactus/components/model"
	"github.com/tactus-robotics/tactus/components/spatial"
)

// mintimeProblem is a line of tactus arm mintime.
type mintimeProblem struct {
	Start        []float64       `json:"start"`
	Goal         []float64       `json:"goal"`
	Speed        json.RawMessage `json:"max_speed"`
	Acceleration json.RawMessage `json:"max_acceleration"`
	Torque       json.RawMessage `json:"max_torque"`
	HandSpeed    *float64        `json:"max_hand_speed"`
	Gravity      []float64       `json:"gravity"`
	Obstacles    []roundJSON     `json:"obstacles"`
	Profile      [][]float64     `json:"profile"`
	Body         bool            `json:"body"`

	// Other keys are ignored, but this slip would move through everything.
	Obstacle any `json:"obstacle"`
}

// roundJSON is a circle or a ball, unless it has a type.
type roundJSON struct {
	shapeJSON
	Center []float64 `json:"center"`
}

func (p *mintimeProblem) problem(joints []model.Joint, isHera bool) (problem mintime.Problem, err error) {
	problem.Start, problem.Goal = p.Start, p.Goal
	var errs [4]error
	problem.Speed, errs[0] = jointLimits("max_speed", p.Speed, joints, func(j model.Joint) float64 { return j.MaxSpeed })
	problem.Torque, errs[1] = jointLimits("max_torque", p.Torque, joints, func(j model.Joint) float64 { return j.MaxEffort })
	problem.Acceleration, errs[2] = jointLimits("max_acceleration", p.Acceleration, joints, func(model.Joint) float64 { return 0 })
	problem.Scene.Obstacles, errs[3] = p.obstacles(isHera)
	if p.HandSpeed != nil {
		if problem.HandSpeed = *p.HandSpeed; problem.HandSpeed <= 0 {
			return problem, fmt.Errorf("max_hand_speed is %v; give a positive number, or leave it out", problem.HandSpeed)
		}
	}
	return problem, cmp.Or(errs[:]...)
}

// jointLimits reads one number or a list. Without either it takes the model's limits, if it has any.
func jointLimits(key string, text json.RawMessage, joints []model.Joint, own func(model.Joint) float64) (limits []float64, err error) {
	var one float64
	switch {
	case text == nil || string(text) == "null":
		if slices.ContainsFunc(joints, func(j model.Joint) bool { return own(j) > 0 }) {
			for _, joint := range joints {
				limits = append(limits, cmp.Or(own(joint), math.Inf(1)))
			}
		}
	case json.Unmarshal(text, &one) == nil:
		limits = slices.Repeat([]float64{one}, len(joints))
	case json.Unmarshal(text, &limits) != nil:
		return nil, fmt.Errorf("%s needs a number, or a list with one for each joint", key)
	}
	return limits, nil
}

func (p *mintimeProblem) obstacles(isHera bool) (all []collision.Obstacle, err error) {
	if p.Obstacle != nil {
		return nil, errors.New("there is no key obstacle; did you mean obstacles")
	}
	for i, o := range p.Obstacles {
		if o.Type == "" {
			if o.Type, o.Position = "sphere", o.Center; isHera && len(o.Center) == 2 {
				o.Position = []float64{o.Center[0], o.Center[1], 0}
			} else if len(o.Center) != 3 {
				return nil, fmt.Errorf("obstacle %d: center has %d values; give x, y and z, or for hera x and y", i, len(o.Center))
			}
		}
		obstacle, err := o.obstacle()
		if err != nil {
			return nil, fmt.Errorf("obstacle %d: %w", i, err)
		}
		obstacle.Name, obstacle.Allowed = o.Name, o.Allowed
		all = append(all, obstacle)
	}
	var outline []spatial.Vec2
	for _, point := range p.Profile {
		if len(point) != 2 || len(p.Profile) < 2 {
			return nil, errors.New("profile needs two or more points, each with x and y")
		}
		outline = append(outline, spatial.Vec2{X: point[0], Y: point[1]})
	}
	if p.Body && !isHera {
		return nil, errors.New("body is only for --robot hera; give this robot's as a profile or as obstacles")
	} else if p.Body {
		all = append(all, mintime.Profile("body", hera.Body())...)
	}
	return append(all, mintime.Profile("profile", outline)...), nil
}
