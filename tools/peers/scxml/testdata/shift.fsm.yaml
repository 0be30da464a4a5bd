version: 1
name: Shift
doc: Shift has what an export must put into other words.
outcomes: [over, quit]
initial: Work
transitions:
  - {event: stop, to: Paused}
  - {event: quit, to: quit}
  - {after: 50m, to: over}
states:
  Work:
    transitions:
      - {event: task.done, to: Rest}
      - {event: task, to: Work}
      - {after: 15m, to: Rest}
  Rest:
    transitions:
      - {event: task, to: Prepare}
  Prepare:
    transitions:
      - {to: Work}
  Paused:
    transitions:
      - {event: resume, to: $previous}
