{
  "version": 1,
  "name": "Json",
  "outcomes": ["done"],
  "initial": "A",
  "states": {
    "A": {
      "entry": "x := 1\n_ = x",
      "transitions": [
        {"after": "1s", "to": "B"},
        {"event": "go", "to": "done"}
      ]
    },
    "B": {}
  }
}
