bounds: [-0.2, -0.2, 2.2, 2.2, -0.2, 2.2]
boundary: {x1: 0.5, z0: -1}
materials:
  {}
surroundings:
  air_loss: 0
  guiding: 0
  bypass_db: -300
  standoff: 0
floors:
  - elevation: 0
    slab: {thickness: 0.12, material: "concrete"}
    walls:
      - {from: [1, 0], to: [1, 0.5], thickness: 0.12, material: "brick", base: 0.1, top: 1.6}
      - {from: [1, 1], to: [1, 1.8], thickness: 0.12, material: "brick", base: 0.1, top: 1.6}
    lintels:
      - {from: [1, 0.5], to: [1, 1], thickness: 0.12, material: "brick", base: 0.1, top: 0.9}
      - {from: [1, 0.5], to: [1, 1], thickness: 0.12, material: "brick", base: 1.4, top: 1.6}
      - {from: [0, 2], to: [2, 2], thickness: 0.1, material: "marble", base: 1.7, top: 2}
ceiling: {thickness: 0.12, material: "concrete", elevation: 2}
boxes:
  - {from: [1.4, 1.3, 0], to: [1.8, 1.7, 1], material: "metal"}
  - {from: [1.5, 1.4, 0.5], to: [1.7, 1.6, 1], material: "air"}
