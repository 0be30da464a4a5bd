version: 1
name: Travel
doc: Travel drives to a named place, and asks for room when it cannot get through.
rate: 10
params: {place: string}
vars: {excuses: int}
uses:
  legs: navigation.GlobalNavigator
  voice: interaction.Interactor
outcomes: [arrived, unreachable]
initial: Drive
states:
  Drive:
    drives: [legs]
    entry: legs.GoToPlace(place)
    transitions:
      - {when: legs.Arrived(), to: arrived}
      - {when: legs.Failed() && excuses < 2, to: Excuse}
      - {when: legs.Failed(), to: unreachable, do: t.Emit(legs.Reason())}
      - {after: 5m, to: unreachable}
  Excuse:
    drives: [voice]
    entry: |
      excuses++
      voice.Say("Excuse me, I cannot get through.")
    transitions:
      - {after: 5s, to: Drive}
layout:
  Drive: [120, 120]
  Excuse: [120, 320]
