version: 1
name: Errand
doc: Errand seeks two objects in turn, and then walks home by itself.
imports: [github.com/tactus-robotics/tactus/fsmgen/internal/sample/parts]
vars: {tries: int}
results: {Tries: tries}
uses:
  seek: Seek
  legs: parts.Legs
outcomes: [done, failed]
initial: First
transitions:
  - {outcome: seek.missing, to: failed}
  - {outcome: seek.preempted, to: failed}
  - {event: home, to: Home}
states:
  First:
    drives: [seek]
    entry: seek.Start("cup")
    exit: t.Emit("exit First")
    transitions:
      - {outcome: seek.found, to: Second, do: tries += seek.Tries()}
      - {fault: seek, to: First}
  Second:
    drives: [seek]
    entry: seek.Start("fork")
    transitions:
      - {outcome: seek.found, to: Home, do: tries += seek.Tries()}
  Home:
    drives: [legs]
    entry: t.Emit("enter Home"); legs.Walk(2)
    transitions:
      - {when: legs.Arrived(), to: done}
      - {after: 1m, to: failed}
