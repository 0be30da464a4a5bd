version: 1
name: Floor
doc: |
  Floor cleans up a spill. It picks up what stands in it, stands that on the table, fetches the
  sponge, and wipes. Each errand is a drive, a look if need be, and a task of the arm.
rate: 10
params: {places: "map[string]spatial.Pose2"}
vars: {cleared: bool, spot: spatial.Pose2, target: spatial.Vec3, setbacks: int}
uses:
  eyes: perception.ObjectDetector
  legs: navigation.GlobalNavigator
  arm: manipulation.FloorArm
outcomes: [wiped, missing, failed]
initial: Stow
transitions:
  - {fault: any, when: setbacks < attempts, to: Recover}
states:
  Stow:
    doc: Stow also chooses the next errand, from what the hand holds.
    drives: [arm]
    entry: arm.Stow()
    transitions:
      - {when: arm.Failed(), to: failed, do: t.Emit(arm.Reason())}
      - {when: "!m.knowsPlaces()", to: missing}
      - {when: arm.Done(), to: Drive, do: spot = m.errand(arm)}
      - {after: 1m, to: failed}
  Drive:
    reads: [arm]
    drives: [legs]
    vars: {loaded: bool}
    entry: |
      loaded = arm.Holding()
      legs.GoTo(arm.Stance(spot))
    transitions:
      - {when: loaded && !arm.Holding(), to: Recover}
      - {when: legs.Arrived() && !loaded, to: Look}
      - {when: legs.Arrived() && !cleared, to: Put}
      - {when: legs.Arrived(), to: Check}
      - {when: legs.Failed() && setbacks < attempts, to: Recover, do: t.Emit(legs.Reason())}
      - {when: legs.Failed(), to: failed, do: t.Emit(legs.Reason())}
      - {after: 3m, to: failed}
  Look:
    reads: [eyes]
    vars: {found: bool, sighted: int}
    step: target, found = m.look(t, eyes, cleared)
    transitions:
      - {after: 1s, when: found, to: Pick}
      - {when: sighted > longLook && !cleared, to: Stow, do: cleared = true}
      - {when: sighted > longLook && setbacks >= attempts, to: missing}
      - {after: 10s, when: setbacks < attempts, to: Recover}
      - {after: 10s, to: failed}
  Check:
    doc: Check makes sure that nothing stands in the spill now, since the arm would not avoid it.
    reads: [eyes]
    vars: {found: bool, sighted: int}
    step: _, found = m.look(t, eyes, false)
    transitions:
      - {when: sighted > longLook && !found, to: Wipe}
      - {after: 20s, to: failed}
  Pick:
    drives: [arm]
    entry: arm.Pick(target)
    transitions:
      - {when: arm.Done(), to: Stow}
      - {when: m.mayRetry(arm.Reason()), to: Recover, do: t.Emit(arm.Reason())}
      - {when: arm.Failed(), to: failed, do: t.Emit(arm.Reason())}
      - {after: 1m, to: failed}
  Put:
    drives: [arm]
    entry: arm.Put(spot.Position())
    transitions:
      - {when: arm.Done(), to: Stow, do: cleared = true}
      - {when: m.mayRetry(arm.Reason()), to: Recover, do: t.Emit(arm.Reason())}
      - {when: arm.Failed(), to: failed, do: t.Emit(arm.Reason())}
      - {after: 1m, to: failed}
  Wipe:
    drives: [arm]
    entry: arm.Wipe(spot, spillSize)
    transitions:
      - {when: arm.Done(), to: wiped}
      - {when: m.mayRetry(arm.Reason()), to: Recover, do: t.Emit(arm.Reason())}
      - {when: arm.Failed(), to: failed, do: t.Emit(arm.Reason())}
      - {after: 3m, to: failed}
  Recover:
    doc: Recover lets all come to rest, and a failed component start afresh.
    entry: setbacks++
    transitions:
      - {after: 1s, to: Stow}
layout:
  Stow: [120, 260]
  Drive: [360, 260]
  Look: [600, 100]
  Pick: [360, 60]
  Put: [360, 440]
  Check: [600, 300]
  Wipe: [840, 300]
  Recover: [120, 60]
  wiped: [1060, 300]
  missing: [840, 100]
  failed: [600, 500]
