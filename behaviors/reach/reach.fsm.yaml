version: 1
name: ReachMarkers
doc: ReachMarkers puts a standing humanoid's hands at two marked objects, holds them there, and returns to rest.
rate: 10
params: {left: string, right: string}
vars: {leftGrasp: spatial.Pose, rightGrasp: spatial.Pose}
uses:
  eyes: perception.MarkerDetector
  body: manipulation.Humanoid
outcomes: [reached, missing, failed]
initial: Stand
transitions:
  - {fault: any, to: failed}
states:
  Stand:
    drives: [body]
    entry: body.Rest()
    transitions:
      - {when: body.Done(), to: Look}
      - {when: body.Failed(), to: failed}
      - {after: 2m, to: failed}
  Look:
    reads: [eyes]
    transitions:
      - when: eyes.Seen(left) && eyes.Seen(right)
        to: Reach
        do: leftGrasp, rightGrasp = eyes.InBase(left), eyes.InBase(right)
      - {after: 3s, to: missing}
  Reach:
    drives: [body]
    entry: body.Follow(waypoint(leftGrasp, rightGrasp), target(leftGrasp, rightGrasp))
    transitions:
      - {when: body.Done(), to: Hold}
      - {when: body.Failed(), to: failed}
      - {after: 2m, to: failed}
  Hold:
    drives: [body]
    transitions:
      - {after: 1s, to: Withdraw}
  Withdraw:
    drives: [body]
    entry: body.Follow(waypoint(leftGrasp, rightGrasp))
    transitions:
      - {when: body.Done(), to: Return}
      - {when: body.Failed(), to: failed}
      - {after: 2m, to: failed}
  Return:
    drives: [body]
    entry: body.Rest()
    transitions:
      - {when: body.Done(), to: reached}
      - {when: body.Failed(), to: failed}
      - {after: 2m, to: failed}
layout:
  Stand: [120, 80]
  Look: [360, 80]
  Reach: [600, 80]
  Hold: [840, 80]
  Withdraw: [840, 280]
  Return: [600, 460]
  reached: [360, 460]
  missing: [360, 260]
  failed: [120, 360]
