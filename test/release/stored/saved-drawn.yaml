materials:
  {}
surroundings:
  air_loss: 0
  guiding: 0
  bypass_db: -300
  standoff: 0
walls:
  - {from: [1, 2], to: [6, 2], thickness: 0.15, material: "brick"}
  - {from: [6, 2], to: [6, 5], thickness: 0.15, material: "brick"}
  - {from: [6, 5], to: [1, 5], thickness: 0.01, material: "glass"}
