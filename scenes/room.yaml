# A furnished room of 4.4 x 3.4 x 2.5 m, for the 3D engine. At 2.4 GHz it gets a frequency scale.
floor: {thickness: 0.12, material: concrete}
ceiling: {elevation: 2.5, thickness: 0.12, material: concrete}
walls:
  - {from: [0, 0], to: [4.4, 0], thickness: 0.12, material: brick}
  - {from: [4.4, 0], to: [4.4, 3.4], thickness: 0.12, material: brick}
  - {from: [4.4, 3.4], to: [0, 3.4], thickness: 0.1, material: plasterboard}
  - {from: [0, 3.4], to: [0, 0], thickness: 0.1, material: plasterboard}
  - {from: [2.6, 0], to: [2.6, 1.8], height: 1.6, thickness: 0.12, material: brick}
openings:
  - {from: [0.6, 3.4], to: [1.5, 3.4], height: 2, thickness: 0.04, material: wood}
  - {from: [4.4, 0.9], to: [4.4, 2.3], base: 0.9, height: 1.1, thickness: 0.01, material: glass}
boxes:
  - {from: [0.4, 0.06, 0.72], to: [2.0, 0.9, 0.75], material: chipboard}
  - {from: [3.0, 2.3, 0], to: [3.5, 3.1, 2], material: metal}
