version: 1
name: Escort
doc: |
  Escort leads the nearest person to a named place, and waits whenever they fall behind. If its
  lidar does not see to the rear, it looks back every few metres.
rate: 10
params: {place: string}
vars: {calls: int, faults: int, there: bool}
uses:
  people: perception.PersonTracker
  trip: travel.Travel
  legs: navigation.LocalNavigator
  voice: interaction.Interactor
outcomes: [arrived, lost, unreachable]
initial: Invite
transitions:
  - {fault: any, when: faults < 3, to: Recover}
states:
  Invite:
    drives: [people, voice]
    entry: |
      people.Accompany()
      voice.Say("Please follow me.")
    transitions:
      - {when: voice.Done(), to: Wait}
      - {after: 10s, to: Wait}
  Lead:
    drives: [people, trip]
    entry: |
      calls = 0
      trip.Start(place)
    transitions:
      - {outcome: trip.arrived, to: Wait, do: there = true}
      - {outcome: trip.unreachable, to: unreachable}
      - {when: fallenBehind(people), to: Wait}
  Wait:
    drives: [people, legs]
    step: lookBack(people, legs, calls > 0)
    transitions:
      - {when: there && people.CompanionWithin(caughtUp), to: arrived}
      - {when: people.CompanionWithin(caughtUp), to: Lead}
      - {after: 6s, when: calls < 6, to: Call}
      - {after: 20s, to: lost}
  Call:
    drives: [people, legs, voice]
    entry: |
      calls++
      voice.Say("I am waiting for you. Please follow me.")
    step: lookBack(people, legs, calls > 1)
    transitions:
      - {when: people.CompanionWithin(caughtUp), to: Wait}
      - {after: 8s, to: Wait}
  Recover:
    entry: faults++
    transitions:
      - {after: 1s, to: Invite}
layout:
  Invite: [120, 120]
  Wait: [360, 120]
  Lead: [620, 120]
  Call: [360, 320]
  Recover: [120, 320]
  arrived: [620, 260]
  lost: [620, 380]
  unreachable: [860, 120]
