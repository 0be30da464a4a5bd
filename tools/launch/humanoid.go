package launch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"slices"

	"github.com/tactus-robotics/tactus/behaviors/reach"
	"github.com/tactus-robotics/tactus/components/home"
	"github.com/tactus-robotics/tactus/components/manipulation"
	"github.com/tactus-robotics/tactus/components/manipulation/humanoid"
	"github.com/tactus-robotics/tactus/components/perception"
	"github.com/tactus-robotics/tactus/components/spatial"
	"github.com/tactus-robotics/tactus/drivers/sim"
	"github.com/tactus-robotics/tactus/drivers/sim/referee"
	"github.com/tactus-robotics/tactus/scheduler"
)

// Both hands must stay within so many metres and radians of their objects, for so many seconds.
const graspShift, graspTurn, graspTime = 0.01, 0.05, 0.5

var postNames = [2]string{"left post", "right post"}

// HumanoidOptions set up a run of a simulated humanoid.
type HumanoidOptions struct {
	Regression *humanoid.Regression
	Seed       uint64    // places the markers, and fixes the camera's noise
	Timeline   io.Writer // gets a line for each change of state
	Log        *slog.Logger
}

// A HumanoidResult is the referee's verdict on such a run.
type HumanoidResult struct {
	Success    bool    `json:"success"`
	Reason     string  `json:"reason,omitempty"`
	Outcome    string  `json:"outcome"`
	SimSeconds float64 `json:"sim_seconds"`
	HandError  float64 `json:"hand_error"` // of the worse hand, at its nearest to the true object
	ZMPMargin  float64 `json:"zmp_margin"` // the least
	FootSlip   float64 `json:"foot_slip"`
	Moves      int     `json:"moves"`
	Refined    int     `json:"refined"`
	// Truth has the true state at each step of the servos, and Grasps where the hands were to go.
	Truth  []humanoid.Sample `json:"-"`
	Grasps [2]spatial.Pose   `json:"-"`
}

func (r HumanoidResult) String() string {
	verdict := "SUCCESS"
	if !r.Success {
		verdict = "FAILURE: " + r.Reason
	}
	return fmt.Sprintf("The hands came within %.1f mm, the ZMP stayed %.0f mm inside the soles, and %d of %d moves were refined.\n%s (%.1f s simulated)",
		1000*r.HandError, 1000*r.ZMPMargin, r.Refined, r.Moves, verdict, r.SimSeconds)
}

// RunHumanoid has a simulated humanoid reach for two marked posts, with reach.ReachMarkers on the
// virtual clock. The robot is told where to grasp a post relative to its marker, and must see the rest.
func RunHumanoid(ctx context.Context, o HumanoidOptions) (HumanoidResult, error) {
	body, clock := o.Regression.Body(), new(scheduler.VirtualClock)
	judge, err := newHumanoidJudge(body)
	if err != nil {
		return HumanoidResult{}, err
	}
	posts, known := markedPosts(body, o.Seed, &judge.result.Grasps)
	robot, err := sim.NewHumanoid(sim.HumanoidConfig{
		Tree: judge.Tree, LeftFoot: body.LeftFoot, Camera: judge.camera, Start: body.Rest().Joints,
		Posts: posts, Seed: o.Seed, Now: clock.Now, Watch: judge.watch,
	})
	if err != nil {
		return HumanoidResult{}, err
	}
	config := scheduler.Config{Clock: clock, Seed: o.Seed, Log: cmp.Or(o.Log, slog.New(slog.DiscardHandler)), Halt: robot.Stop}
	if o.Timeline != nil {
		config.OnEvent = (&timeline{out: o.Timeline}).write
	}
	s := scheduler.New(config)
	limbs := manipulation.AddHumanoid(s, robot, o.Regression)
	eyes := perception.AddMarkerDetector(s, known, perception.AddStandingCamera(s, robot, body.CameraMount(robot)))
	behavior := reach.AddReachMarkers(s, reach.ReachMarkersUses{Eyes: eyes, Body: limbs})
	behavior.Peek().Start(postNames[0], postNames[1])
	behavior.SetRoot(true)

	result := &judge.result
	var refusal error
	if err := s.Run(ctx, func() bool {
		refusal, result.Outcome = cmp.Or(limbs.Peek().Reason(), refusal), behavior.Peek().Outcome()
		return result.Outcome != "" || behavior.Status().Fault != nil
	}); err != nil {
		return HumanoidResult{}, err
	}
	robot.Sync()
	result.SimSeconds, result.ZMPMargin, result.FootSlip = clock.Now().Seconds(), judge.Margin, judge.Slip
	result.Refined, result.Moves = limbs.Peek().Refinements()
	if result.Reason = judge.Foul(); result.Reason == "" && judge.longest < graspTime {
		result.Reason = "the hands were not held at the posts"
		if refusal != nil {
			result.Reason += ": " + refusal.Error()
		}
	}
	result.Success = result.Reason == ""
	return *result, nil
}

// markedPosts stands a post before each hand, in the far, lower part of its workspace, where the robot
// must crouch or lean. The grasp is on the near side of its top, with the hand turned as at rest.
func markedPosts(body *humanoid.Body, seed uint64, grasps *[2]spatial.Pose) (posts []sim.Post, known []home.Marker) {
	const markerSize = 0.06
	random, rest := rand.New(rand.NewPCG(seed, 1)), body.Rest().Hands
	least, size := body.Workspace[0], body.Workspace[1].Sub(body.Workspace[0])
	between := func(low, high float64) float64 { return low + random.Float64()*(high-low) }
	for side, hand := range []spatial.Pose{rest.Left, rest.Right} {
		hand.Position = least.Add(spatial.Vec3{X: size.X * between(0.6, 1), Y: size.Y * between(0.25, 0.7), Z: size.Z * between(0, 0.4)})
		hand.Position.Y *= float64(1 - 2*side)
		post := sim.Post{Top: hand.Position.Add(spatial.Vec3{X: 0.12, Z: 0.03}), Yaw: between(-0.3, 0.3), Marker: side, Size: markerSize}
		grasps[side], posts = hand, append(posts, post)
		known = append(known, home.Marker{ID: side, Size: markerSize, Object: postNames[side], ObjectInMarker: post.MarkerPose().Inverse().Mul(hand)})
	}
	return posts, known
}

type humanoidJudge struct {
	referee.Standing
	hands         [2]int
	camera        int
	held, longest float64 // seconds at the grasps
	result        HumanoidResult
}

func newHumanoidJudge(body *humanoid.Body) (_ *humanoidJudge, err error) {
	if body.Links.Camera == "" {
		return nil, errors.New("the humanoid has no camera; name its optical frame in the configuration, as camera: LINK")
	}
	var joints []string
	for _, joint := range body.Joints {
		joints = append(joints, joint.Name)
	}
	link := func(name string) int { i, _ := body.Model.Link(name); return i } // Load has found it
	j := &humanoidJudge{hands: [2]int{link(body.Links.LeftHand), link(body.Links.RightHand)}, camera: link(body.Links.Camera)}
	j.Standing = referee.Standing{
		LeftFoot: body.LeftFoot, RightFoot: link(body.Links.RightFoot), Period: sim.HumanoidPeriod,
		Soles: spatial.Box(body.Support.Center.Facing(0), body.Support.Half.Scale(2), 0, 0),
	}
	j.Tree, err = body.Model.Tree(body.Links.LeftFoot, joints...)
	return j, err
}

func (j *humanoidJudge) watch(joints []float64) {
	j.Observe(joints)
	r := &j.result
	var shift, turn float64
	for side, link := range j.hands {
		hand := j.Pose(link)
		shift, turn = max(shift, hand.Position.Distance(r.Grasps[side].Position)), max(turn, hand.Rotation.To(r.Grasps[side].Rotation).Norm())
	}
	if len(r.Truth) == 0 || shift < r.HandError {
		r.HandError = shift
	}
	if j.held += j.Period.Seconds(); shift > graspShift || turn > graspTurn {
		j.held = 0
	}
	j.longest = max(j.longest, j.held)
	r.Truth = append(r.Truth, humanoid.Sample{Joints: slices.Clone(joints), CenterOfMass: j.CenterOfMass, ZMP: j.ZMP})
}
