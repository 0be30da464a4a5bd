version: 1
name: Travel
doc: Travel drives to a named place. When it cannot get there it says why, and tries again.
rate: 10
params: {place: string}
vars: {excuses: int, faults: int, reason: error}
uses:
  legs: navigation.GlobalNavigator
  voice: interaction.Interactor
outcomes: [arrived, unreachable]
initial: Drive
transitions:
  - {fault: any, when: faults < retries, to: Recover}
states:
  Drive:
    drives: [legs]
    entry: legs.GoToPlace(place)
    transitions:
      - {when: legs.Arrived(), to: arrived}
      - {when: legs.Failed() && excuse(legs.Reason()) != "" && excuses < retries, to: Excuse, do: reason = legs.Reason()}
      - {when: legs.Failed(), to: unreachable, do: t.Emit(legs.Reason())}
      - {after: 5m, to: unreachable}
  Excuse:
    drives: [voice]
    entry: |
      excuses++
      t.Emit(reason)
      voice.Say(excuse(reason))
    transitions:
      - {after: 3s, to: Drive}
  Recover:
    doc: Recover uses nothing, so the base stands and the failed component starts afresh.
    entry: faults++
    transitions:
      - {after: 1s, to: Drive}
layout:
  Drive: [360, 120]
  Excuse: [360, 320]
  Recover: [120, 120]
  arrived: [620, 120]
  unreachable: [620, 320]
