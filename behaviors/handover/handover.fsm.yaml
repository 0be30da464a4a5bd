version: 1
name: HandOver
doc: HandOver drives up to the nearest person and holds out what the robot carries, until they take it.
rate: 10
params: {object: string}
vars: {person: spatial.Vec2, tries: int}
uses:
  odometry: navigation.Odometry
  people: perception.PersonTracker
  legs: navigation.LocalNavigator
  arm: manipulation.Manipulator
  voice: interaction.Interactor
outcomes: [taken, failed]
initial: Find
states:
  Find:
    reads: [people]
    entry: tries++
    transitions:
      - {when: tries > attempts, to: failed}
      - {after: 1s, when: people.Within(nearby), to: Approach, do: person = people.Nearest().Position}
      - {after: 5s, to: Call}
  Call:
    drives: [voice]
    entry: voice.Say("Please come to me for your " + object + ".")
    transitions:
      - {after: 10s, to: Find}
  Approach:
    drives: [legs]
    entry: legs.Approach(person, standoff)
    transitions:
      - {when: legs.Arrived(), to: Offer}
      - {when: legs.Blocked(), to: Call}
      - {after: 40s, to: Call}
  Offer:
    reads: [odometry]
    drives: [arm, voice]
    entry: |
      arm.HandOver(odometry.Pose().Apply(heldOut.XY()).At(heldOut.Z))
      voice.Say("Here is your " + object + ". Please take it.")
    transitions:
      - {when: arm.Done(), to: taken}
      - {when: arm.Failed() && arm.Stowed(), to: Find}
      - {when: arm.Failed(), to: failed}
      - {after: 1m, to: failed}
layout:
  Find: [120, 120]
  Call: [120, 320]
  Approach: [360, 220]
  Offer: [600, 120]
