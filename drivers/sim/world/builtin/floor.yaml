# A room with a can in a spill on the floor, a sponge, and a table: the scene of the behavior floor.
version: 1
name: floor
places:
  start: [0.9, 1.0, 0]
  spill: [2.4, 1.0, 0]
  table: [2.75, 2.45, 0]
  sponge: [1.7, 3.0, 2.2]
walls:
  - {from: [0, 0], to: [4.2, 0]}
  - {from: [4.2, 0], to: [4.2, 3.6]}
  - {from: [4.2, 3.6], to: [0, 3.6]}
  - {from: [0, 3.6], to: [0, 0]}
furniture:
  - {name: table, kind: table, at: [3.6, 2.4, 3.1416], size: [0.8, 1.2, 0.74]}
  - {name: sideboard, kind: cabinet, at: [0.26, 2.7, 0], size: [0.4, 1.2, 0.8]}
catalog:
  - {name: coke, category: drink, width: 0.066, height: 0.115, color: "#c81820"}
  - {name: cup, category: dish, width: 0.08, height: 0.095, color: "#963caa"}
  - {name: sponge, width: 0.08, height: 0.07, color: "#e6dc32"}
objects:
  - {kind: coke, at: [2.45, 0.95, 0]}
  - {kind: sponge, at: [1.66, 3.02, 0]}
