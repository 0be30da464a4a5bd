version: 1
name: GrabObject
doc: |
  GrabObject turns until it sees an object of a kind, drives up to it, and takes it in a closed
  loop on what the camera sees. It ends with the arm stowed, unless that too has failed.
rate: 10
params: {object: string}
vars: {tries: int, faults: int, reaching: bool}
uses:
  where: navigation.Localizer
  eyes: perception.ObjectDetector
  legs: navigation.LocalNavigator
  arm: manipulation.Manipulator
outcomes: [grabbed, missing, failed]
initial: Look
transitions:
  - {fault: any, when: faults < attempts, to: Recover}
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
    reads: [eyes, where]
    drives: [legs]
    entry: legs.Stop()
    step: legs.Approach(eyes.Position(object).XY(), standoff)
    transitions:
      - {when: where.Lost(), to: failed} # it may have been carried off
      - {when: legs.Arrived() && eyes.Sees(object), to: Grab}
      - {when: legs.Blocked(), to: Look}
      - {after: 40s, to: Look}
  Grab:
    reads: [eyes]
    drives: [arm]
    entry: |
      reaching = true
      arm.Grab(eyes.Position(object))
    step: arm.Aim(eyes.Position(object))
    transitions:
      - {when: arm.Holding() || arm.Done(), to: Withdraw}
      - {when: arm.Failed() && arm.Stowed(), to: Look}
      - {when: arm.Failed(), to: failed}
      - {after: 1m, to: failed}
  Withdraw:
    doc: Withdraw lets the arm finish, and no longer needs the detector.
    drives: [arm]
    transitions:
      - {when: arm.Done(), to: grabbed}
      - {when: arm.Failed() && arm.Stowed(), to: Look}
      - {when: arm.Failed(), to: failed}
      - {after: 1m, to: failed}
  Recover:
    doc: Recover lets all come to rest, and the fingers finish closing.
    entry: faults++
    transitions:
      - {after: 1s, to: Stow}
  Stow:
    drives: [arm]
    entry: arm.Stow()
    transitions:
      - {when: arm.Done() && arm.Holding() && reaching, to: grabbed}
      - {when: arm.Done(), to: Look}
      - {when: arm.Failed(), to: failed}
      - {after: 1m, to: failed}
layout:
  Look: [120, 260]
  Search: [240, 460]
  Approach: [380, 340]
  Grab: [620, 260]
  Withdraw: [620, 140]
  Recover: [120, 80]
  Stow: [380, 80]
  grabbed: [860, 80]
  failed: [860, 260]
  missing: [500, 520]
