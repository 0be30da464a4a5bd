version: 1
name: Escort
doc: Escort leads the nearest person to a named place, and waits whenever they fall behind.
rate: 10
params: {place: string}
vars: {calls: int, excuses: int}
uses:
  people: perception.PersonTracker
  legs: navigation.GlobalNavigator
  voice: interaction.Interactor
outcomes: [arrived, lost, unreachable]
initial: Invite
states:
  Invite:
    drives: [people, voice]
    entry: |
      people.Accompany()
      voice.Say("Please follow me.")
    transitions:
      - {when: voice.Done(), to: Lead}
      - {after: 10s, to: Lead}
  Lead:
    drives: [people, legs]
    entry: |
      calls = 0
      legs.GoToPlace(place)
    transitions:
      - {when: legs.Arrived() && people.CompanionWithin(caughtUp), to: arrived}
      - {when: "!people.CompanionWithin(fallenBehind)", to: Wait}
      - {when: legs.Failed() && excuses < 2, to: Excuse}
      - {when: legs.Failed(), to: unreachable, do: t.Emit(legs.Reason())}
      - {after: 5m, to: unreachable}
  Wait:
    drives: [people]
    transitions:
      - {when: people.CompanionWithin(caughtUp), to: Lead}
      - {after: 4s, when: calls < 6, to: Call}
      - {after: 20s, to: lost}
  Call:
    drives: [people, voice]
    entry: |
      calls++
      voice.Say("I am waiting for you. Please follow me.")
    transitions:
      - {when: people.CompanionWithin(caughtUp), to: Lead}
      - {after: 10s, to: Wait}
  Excuse:
    drives: [people, voice]
    entry: |
      excuses++
      voice.Say("Excuse me, I cannot get through.")
    transitions:
      - {after: 5s, to: Lead}
layout:
  Invite: [120, 120]
  Lead: [360, 120]
  Wait: [360, 320]
  Call: [600, 320]
  Excuse: [120, 320]
