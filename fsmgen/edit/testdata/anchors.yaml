version: 1
name: Anchors
uses: {eyes: &type parts.Eyes, ears: *type}
outcomes:
  - done
  - failed # beside failed
initial: A
states:
  A: &first
    reads: &senses [eyes, ears]
    entry: &greet |
      t.Emit("hello")
    transitions: &ways
      - &timeout {after: 1s, to: failed}
      - when: eyes.Sees("cat") # beside the guard
        to: B
  B:
    reads: *senses
    exit: *greet
    transitions:
      - *timeout
      - {to: C}
  C: *first
  D:
    transitions: *ways
layout:
  A:
    - 1
    - 2
  B: [3, 4] # beside B
