version: 1
name: GrabObject
doc: |
  GrabObject turns until it sees an object of a kind, drives up to it, and takes it in a closed
  loop on what the camera sees. It ends with the arm stowed, unless that too has failed.
rate: 10
params: {object: string}
vars: {tries: int}
uses:
  eyes: perception.ObjectDetector
  legs: navigation.LocalNavigator
  arm: manipulation.Manipulator
outcomes: [grabbed, missing, failed]
initial: Look
states:
  Look:
    doc: Look gives the detector a few frames of what is straight ahead.
    reads: [eyes]
    entry: tries++
    transitions:
      - {when: tries > attempts, to: failed}
      - {when: eyes.Sees(object), to: Approach}
      - {after: 1s, to: Search}
  Search:
    reads: [eyes]
    drives: [legs]
    entry: legs.Turn(0.4)
    transitions:
      - {when: eyes.Sees(object), to: Approach}
      - {after: 17s, to: missing} # a full turn
  Approach:
    reads: [eyes]
    drives: [legs]
    entry: legs.Stop()
    step: legs.Approach(eyes.Position(object).XY(), standoff)
    transitions:
      - {when: legs.Arrived() && eyes.Sees(object), to: Grab}
      - {when: legs.Blocked(), to: Look}
      - {after: 40s, to: Look}
  Grab:
    reads: [eyes]
    drives: [arm]
    entry: arm.Grab(eyes.Position(object))
    step: arm.Aim(eyes.Position(object))
    transitions:
      - {when: arm.Done(), to: grabbed}
      - {when: arm.Failed() && arm.Stowed(), to: Look}
      - {when: arm.Failed(), to: failed}
      - {after: 1m, to: failed}
layout:
  Look: [120, 120]
  Search: [120, 320]
  Approach: [360, 220]
  Grab: [600, 120]
