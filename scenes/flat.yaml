# A made-up flat of 9 x 5 m: a hall, a bedroom and a living room, with doors that open.
walls:
  - {from: [0, 0], to: [9, 0], thickness: 0.24, material: brick}
  - {from: [9, 0], to: [9, 5], thickness: 0.24, material: brick}
  - {from: [9, 5], to: [0, 5], thickness: 0.24, material: brick}
  - {from: [0, 5], to: [0, 0], thickness: 0.24, material: brick}
  - {from: [3, 0], to: [3, 5], thickness: 0.15, material: concrete}
  - {from: [0, 2], to: [3, 2], thickness: 0.1, material: plasterboard}
openings:
  - {name: living-room, from: [3, 0.6], to: [3, 1.5], thickness: 0.04, material: wood}
  - {name: bedroom, open: true, from: [1, 2], to: [1.9, 2], thickness: 0.04, material: wood}
  - {name: balcony, from: [9, 1.5], to: [9, 3.5], thickness: 0.01, material: glass}
