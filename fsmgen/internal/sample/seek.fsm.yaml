version: 1
name: Seek
doc: |
  Seek looks for an object and walks to it.
params: {object: string}
vars: {tries: int}
results: {Tries: tries, Object: object}
uses:
  eyes: parts.Eyes
  legs: parts.Legs
imports: [github.com/tactus-robotics/tactus/fsmgen/internal/sample/parts]
outcomes: [found, missing, preempted]
initial: Search
transitions:
  - {event: stop, to: Paused}
  - {event: quit, to: preempted}
  - {after: 1m, to: missing}
states:
  Search:
    doc: Search waits for the object to appear.
    vars: {steps: int}
    reads: [eyes]
    entry: t.Emit(fmt.Sprint("enter Search ", object, " ", steps))
    step: steps++
    exit: t.Emit(fmt.Sprint("exit Search ", object, " ", steps))
    transitions:
      - {when: eyes.Sees(object), to: Approach, do: tries++}
      - {after: 1s, to: Search}
  Approach:
    reads: [eyes]
    drives: [legs]
    entry: |
      t.Emit("enter Approach")
      m.setOff(legs)
    exit: t.Emit("exit Approach")
    transitions:
      - {when: legs.Arrived(), to: found}
      - {overruled: legs, to: Search}
      - {fault: eyes, to: Search}
  Paused:
    transitions:
      - {event: resume, to: $previous}
layout:
  Search: [120, 80]
