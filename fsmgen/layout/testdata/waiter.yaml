# The shape of the waiter's machine, with labels as long as its longest.
outcomes: [served, unserved, timeout]
initial: GoToDoor
transitions: [{to: timeout, when: voice.Done() && orders < 3}]
states:
  GoToDoor: {transitions: [{to: AwaitGuest}, {to: GiveUp}]}
  AwaitGuest: {transitions: [{to: Greet}, {to: GiveUp}]}
  Greet: {transitions: [{to: LeadGuest}]}
  LeadGuest: {transitions: [{to: OfferSeat}, {to: GiveUp}, {to: GiveUp}]}
  OfferSeat: {transitions: [{to: TakeOrder}]}
  TakeOrder: {transitions: [{to: Confirm}, {to: GiveUp}]}
  Confirm: {transitions: [{to: GoToKitchen}]}
  GoToKitchen: {transitions: [{to: TakeDrink}, {to: GiveUp}]}
  TakeDrink: {transitions: [{to: BringDrink}, {to: ReturnEmptyHanded}, {to: GiveUp}]}
  ReturnEmptyHanded: {transitions: [{to: Apologize}, {to: GiveUp}]}
  Apologize: {transitions: [{to: TakeOrder}, {to: unserved}]}
  BringDrink: {transitions: [{to: HandOver}, {to: GiveUp}]}
  HandOver: {transitions: [{to: TakeLeave}, {to: GiveUp}]}
  TakeLeave: {transitions: [{to: served}]}
  GiveUp: {transitions: [{to: unserved}]}
