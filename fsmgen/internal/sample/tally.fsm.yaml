version: 1
name: Tally
doc: Tally notes the events a and b. Its awkward names must do no harm.
vars: {time: int, string: string, panics: bool}
results: {Seen: string}
outcomes: [all done, preempted]
initial: état 1
transitions:
  - {after: 10s, to: état-1}
states:
  état 1:
    step: time++
    exit: |
      t.Emit("exit Tally")
      if panics {
          panic("in exit")
      }
    transitions:
      - {event: a, to: état 1, do: string += "a"}
      - {event: b, when: time > 1000, to: preempted}
      - {event: b, to: état 1, do: string += "b"}
      - {event: boom, to: état 1, do: panic("in do")}
      - {event: arm, to: état 1, do: panics = true}
      - {event: end, to: all done}
  état-1:
    transitions:
      - {to: état 1}
