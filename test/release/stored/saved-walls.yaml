materials:
  {}
surroundings:
  air_loss: 0
  guiding: 0
  bypass_db: -300
  standoff: 0
walls:
  - {from: [0, 0], to: [5, 0], thickness: 0.2, material: "concrete"}
  - {from: [5, 0], to: [5, 3], thickness: 0.12, material: "brick"}
  - {from: [5, 3], to: [0, 3], thickness: 0.01, material: "glass", top: 2.1}
  - {from: [0, 3], to: [0, 0], thickness: 0.04, material: "wood"}
  - {from: [2.5, 0], to: [2.5, 2], thickness: 0.1, material: "plasterboard", top: 1.6}
