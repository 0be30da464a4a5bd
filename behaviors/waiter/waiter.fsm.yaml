version: 1
name: Waiter
doc: |
  Waiter is the RoCKIn@Home task of Martín et al.: meet a guest at the door, lead them to the
  dining room, take their order, and bring that drink from the kitchen.
rate: 10
vars: {drink: string, orders: int, regret: string}
uses:
  people: perception.PersonTracker
  voice: interaction.Interactor
  trip: travel.Travel
  guide: escort.Escort
  fetch: grab.GrabObject
  serve: handover.HandOver
outcomes: [served, unserved, timeout]
initial: GoToDoor
transitions:
  - {after: 15m, to: timeout}
states:
  GoToDoor:
    drives: [trip]
    entry: trip.Start("door")
    transitions:
      - {outcome: trip.arrived, to: AwaitGuest}
      - {outcome: trip.unreachable, to: GiveUp, do: regret = "I cannot get to the door."}
  AwaitGuest:
    reads: [people]
    transitions:
      - {when: people.Within(2), to: Greet}
      - {after: 3m, to: GiveUp, do: regret = "Nobody has come."}
  Greet:
    drives: [voice]
    entry: voice.Say("Hello, and welcome!")
    transitions:
      - {when: voice.Done(), to: LeadGuest}
  LeadGuest:
    drives: [guide]
    entry: guide.Start("dining")
    transitions:
      - {outcome: guide.arrived, to: OfferSeat}
      - {outcome: guide.lost, to: GiveUp, do: regret = "I have lost my guest."}
      - {outcome: guide.unreachable, to: GiveUp, do: regret = "I cannot get to the dining room."}
  OfferSeat:
    drives: [voice]
    entry: voice.Say("Here we are. Please take a seat.")
    transitions:
      - {after: 3s, when: voice.Done(), to: TakeOrder}
  TakeOrder:
    drives: [voice]
    entry: |
      orders++
      voice.AskFor("drink", "What would you like to drink?")
    transitions:
      - {when: voice.Answered(), to: Confirm, do: drink = voice.Answer()}
      - {when: voice.Done(), to: GiveUp, do: regret = "I could not understand your order."}
  Confirm:
    drives: [voice]
    entry: voice.Say("One " + drink + ", coming up.")
    transitions:
      - {when: voice.Done(), to: GoToKitchen}
  GoToKitchen:
    drives: [trip]
    entry: trip.Start("kitchen")
    transitions:
      - {outcome: trip.arrived, to: TakeDrink}
      - {outcome: trip.unreachable, to: GiveUp, do: regret = "I cannot get to the kitchen."}
  TakeDrink:
    drives: [fetch]
    entry: fetch.Start(drink)
    transitions:
      - {outcome: fetch.grabbed, to: BringDrink}
      - {outcome: fetch.missing, to: ReturnEmptyHanded}
      - {outcome: fetch.failed, to: GiveUp, do: regret = "I cannot pick up the " + drink + "."}
  ReturnEmptyHanded:
    drives: [trip]
    entry: trip.Start("dining")
    transitions:
      - {outcome: trip.arrived, to: Apologize}
      - {outcome: trip.unreachable, to: GiveUp, do: regret = "I cannot get back to you."}
  Apologize:
    drives: [voice]
    entry: voice.Say("I am sorry, we have no " + drink + ".")
    transitions:
      - {when: voice.Done() && orders < 3, to: TakeOrder}
      - {when: voice.Done(), to: unserved}
  BringDrink:
    drives: [trip]
    entry: trip.Start("dining")
    transitions:
      - {outcome: trip.arrived, to: HandOver}
      - {outcome: trip.unreachable, to: GiveUp, do: regret = "I cannot get back to you."}
  HandOver:
    drives: [serve]
    entry: serve.Start(drink)
    transitions:
      - {outcome: serve.taken, to: TakeLeave}
      - {outcome: serve.failed, to: GiveUp, do: regret = "I could not hand you the " + drink + "."}
  TakeLeave:
    drives: [voice]
    entry: voice.Say("Enjoy your " + drink + "!")
    transitions:
      - {when: voice.Done(), to: served}
  GiveUp:
    drives: [voice]
    entry: voice.Say("I am sorry. " + regret)
    transitions:
      - {when: voice.Done(), to: unserved}
layout:
  GoToDoor: [120, 80]
  AwaitGuest: [340, 80]
  Greet: [560, 80]
  LeadGuest: [780, 80]
  OfferSeat: [1000, 80]
  TakeOrder: [1000, 280]
  Confirm: [1000, 480]
  GoToKitchen: [1000, 680]
  TakeDrink: [780, 680]
  ReturnEmptyHanded: [780, 480]
  Apologize: [780, 280]
  BringDrink: [560, 680]
  HandOver: [340, 680]
  TakeLeave: [120, 680]
  GiveUp: [400, 380]
