version: 1
name: Patrol
doc: Patrol walks on through several states, and halts at the sight of a cat.
priority: 5
imports: [github.com/tactus-robotics/tactus/fsmgen/internal/sample/parts]
uses:
  eyes: parts.Eyes
  legs: parts.Legs
reads: [eyes]
outcomes: [halted, blind]
initial: Out
transitions:
  - {when: eyes.Sees("cat"), to: halted}
  - {fault: any, to: Recover}
  - {after: 1h, to: halted}
states:
  Out:
    drives: [legs]
    entry: legs.Walk(1)
    transitions:
      - {when: legs.Arrived(), to: Back}
  Back:
    drives: [legs]
    entry: legs.Walk(3)
    transitions:
      - {when: legs.Arrived(), to: Look}
  Look:
    reads: [legs]
    transitions:
      - {when: eyes.Sees(""), to: blind}
  Recover:
    transitions:
      - {after: 2s, to: Out}
