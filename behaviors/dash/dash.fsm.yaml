version: 1
name: Dash
doc: |
  Dash moves an arm to a posture in the least time. After the event person, and until the
  event alone, the hand goes no faster than is safe near people.
rate: 100
params: {goal: "[]float64"}
uses:
  arm: manipulation.SwiftArm
outcomes: [arrived, failed]
initial: Fast
transitions:
  - {fault: any, to: failed}
  - {after: 1m, to: failed}
states:
  Fast:
    drives: [arm]
    entry: |
      arm.LimitHand(0)
      arm.MoveTo(goal)
    transitions:
      - {event: person, to: Gentle}
      - {when: arm.Done(), to: arrived}
      - {when: arm.Failed(), to: failed}
  Gentle:
    drives: [arm]
    entry: |
      arm.LimitHand(gentleSpeed)
      arm.MoveTo(goal)
    transitions:
      - {event: alone, to: Fast}
      - {when: arm.Done(), to: arrived}
      - {when: arm.Failed(), to: failed}
layout:
  Fast: [140, 200]
  Gentle: [560, 200]
  arrived: [350, 60]
  failed: [350, 340]
