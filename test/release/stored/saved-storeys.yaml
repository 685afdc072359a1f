materials:
  {}
surroundings:
  air_loss: 0
  guiding: 0
  bypass_db: -300
  standoff: 0
floors:
  - elevation: 0
    walls:
      - {from: [0, 0], to: [1, 0], thickness: 0.2, material: "concrete"}
      - {from: [2, 0], to: [5, 0], thickness: 0.2, material: "concrete"}
      - {from: [5, 0], to: [5, 3], thickness: 0.12, material: "brick"}
      - {from: [5, 3], to: [0, 3], thickness: 0.01, material: "glass", top: 2.1}
      - {from: [0, 3], to: [0, 0], thickness: 0.04, material: "wood"}
      - {from: [2.5, 0], to: [2.5, 2], thickness: 0.1, material: "plasterboard", top: 1.6}
    lintels:
      - {from: [1, 0], to: [2, 0], thickness: 0.2, material: "concrete", base: 2}
  - elevation: 2.9
    slab: {thickness: 0.18, material: "concrete", bounds: [0, 0, 5, 3]}
    walls:
      - {from: [0, 0], to: [5, 0], thickness: 0.2, material: "concrete"}
      - {from: [5, 0], to: [5, 3], thickness: 0.12, material: "brick"}
      - {from: [5, 3], to: [0, 3], thickness: 0.01, material: "glass", top: 2.1}
      - {from: [0, 3], to: [0, 0], thickness: 0.04, material: "wood"}
      - {from: [2.5, 0], to: [2.5, 2], thickness: 0.1, material: "plasterboard", top: 1.6}
    lintels:
      []
ceiling: {thickness: 0.03, material: "ceiling_board", elevation: 5.6}
