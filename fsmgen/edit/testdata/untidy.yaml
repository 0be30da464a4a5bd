%YAML 1.2
---
# The file's own comment.
version:   1
name: "Untidy"     # beside the name
doc: >-
    Folded over
    two lines.

rate: 10.0
colour: blue  # unknown
params: { object : string,count: int }
vars:
    # above tries
    tries: int   # beside tries
    'spots': '[]string'
uses:
    eyes:  perception.ObjectDetector  # beside eyes
    legs:
        navigation.LocalNavigator
reads: eyes
outcomes: [   # beside the bracket
    found,    # beside found
    # above missing
    missing,
]
initial: Search
transitions: [{after: 1m, to: missing},
              {event: stop, to: Paused}]
states:

    # above Search
    Search:   # beside Search
        mood: keen
        drives:
        - legs   # beside legs
        entry: |-   # beside entry
              legs.Turn(0.4)

              # not a comment
              tries = 0
        transitions:
        # above the first
        -   when: eyes.Sees(object) &&
                tries < 3
            to: Approach  # beside the first
            weight: 3
        - {after: 30s,to: "missing"}   # beside the second
        # - {after: 1s, to: Search}

    # ---- a section ----

    Approach: {drives: [legs], transitions: [{when: 'legs.Arrived()', to: found}]}  # beside Approach

    "Paused":
      step: "tries++
        "
      transitions:
          -
            # inside the item
            event: resume
            to: $previous
          - when:
            to: Nowhere

    Empty:
        # nothing yet
layout: {Search: [ 120.0, 80 ], Paused: [1e2, -3], Broken: here}
# The end.
