bounds: [-0.2, -0.2, 2.2, 2.2, -0.2, 2.2]
boundary: {z0: -1, x1: 0.5}
floor: {thickness: 0.12, material: concrete}
ceiling: {elevation: 2, thickness: 0.12, material: concrete}
walls:
  - {from: [1, 0], to: [1, 1.8], base: 0.1, top: 1.6, thickness: 0.12, material: brick}
lintels:
  - {from: [0, 2], to: [2, 2], base: 1.7, height: 0.3, thickness: 0.1, material: marble}
openings:
  - {from: [1, 0.5], to: [1, 1], base: 0.9, height: 0.5}
boxes:
  - {from: [1.4, 1.3, 0], to: [1.8, 1.7, 1], material: metal}
  - {from: [1.5, 1.4, 0.5], to: [1.7, 1.6, 1], material: air}
