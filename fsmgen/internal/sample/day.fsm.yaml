version: 1
name: Day
doc: Day runs an errand and a tally side by side, until both are done.
uses:
  errand: Errand
  tally: Tally
outcomes: [over]
initial: Work
states:
  Work:
    drives: [errand, tally]
    exit: t.Emit("exit Work")
    transitions:
      - {when: errand.Outcome() != "" && tally.Outcome() != "", to: over}
      - {event: again, to: Work}
      - {after: 1h, to: over}
