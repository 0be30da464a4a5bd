version: 1
name: GoToCup
doc: |
  GoToCup is the three-component example of Martín et al.: one component looks for a cup,
  one moves the base, and this one tells the second what the first has found.
rate: 10
uses:
  eyes: perception.ObjectDetector
  legs: navigation.LocalNavigator
outcomes: [arrived, missing, blocked]
initial: Search
states:
  Search:
    reads: [eyes]
    drives: [legs]
    entry: legs.Turn(0.4)
    transitions:
      - {when: eyes.Sees("cup"), to: Approach}
      - {after: 20s, to: missing}
  Approach:
    reads: [eyes]
    drives: [legs]
    entry: legs.Stop()
    step: legs.Approach(eyes.Position("cup").XY(), 0.75)
    transitions:
      - {when: legs.Arrived(), to: arrived}
      - {when: legs.Blocked(), to: blocked}
      - {after: 1m, to: blocked}
layout:
  Search: [120, 120]
  Approach: [360, 120]
