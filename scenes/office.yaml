# A made-up office floor of 30 x 14 m: rooms along a corridor, a glass meeting room, an open-plan
# area, and a concrete core with a lift.
materials:
  bookshelf: {permittivity: 2.0, conductivity: 0.03}

walls:
  # Facade, with a window to each room
  - {from: [0, 0], to: [0, 14], thickness: 0.25, material: concrete}
  - {from: [30, 0], to: [30, 14], thickness: 0.25, material: concrete}
  - {from: [0, 0], to: [1, 0], thickness: 0.25, material: concrete}
  - {from: [1, 0], to: [3, 0], thickness: 0.01, material: glass}
  - {from: [3, 0], to: [5, 0], thickness: 0.25, material: concrete}
  - {from: [5, 0], to: [7, 0], thickness: 0.01, material: glass}
  - {from: [7, 0], to: [9, 0], thickness: 0.25, material: concrete}
  - {from: [9, 0], to: [11, 0], thickness: 0.01, material: glass}
  - {from: [11, 0], to: [21, 0], thickness: 0.25, material: concrete}
  - {from: [21, 0], to: [29, 0], thickness: 0.01, material: glass}
  - {from: [29, 0], to: [30, 0], thickness: 0.25, material: concrete}
  - {from: [0, 14], to: [1, 14], thickness: 0.25, material: concrete}
  - {from: [1, 14], to: [3, 14], thickness: 0.01, material: glass}
  - {from: [3, 14], to: [5, 14], thickness: 0.25, material: concrete}
  - {from: [5, 14], to: [7, 14], thickness: 0.01, material: glass}
  - {from: [7, 14], to: [9, 14], thickness: 0.25, material: concrete}
  - {from: [9, 14], to: [11, 14], thickness: 0.01, material: glass}
  - {from: [11, 14], to: [13, 14], thickness: 0.25, material: concrete}
  - {from: [13, 14], to: [19, 14], thickness: 0.01, material: glass}
  - {from: [19, 14], to: [21, 14], thickness: 0.25, material: concrete}
  - {from: [21, 14], to: [29, 14], thickness: 0.01, material: glass}
  - {from: [29, 14], to: [30, 14], thickness: 0.25, material: concrete}
  # Offices, with their doors closed
  - {from: [0, 6], to: [2.8, 6], thickness: 0.1, material: plasterboard}
  - {from: [2.8, 6], to: [3.7, 6], thickness: 0.04, material: wood}
  - {from: [3.7, 6], to: [6.8, 6], thickness: 0.1, material: plasterboard}
  - {from: [6.8, 6], to: [7.7, 6], thickness: 0.04, material: wood}
  - {from: [7.7, 6], to: [10.8, 6], thickness: 0.1, material: plasterboard}
  - {from: [10.8, 6], to: [11.7, 6], thickness: 0.04, material: wood}
  - {from: [11.7, 6], to: [12, 6], thickness: 0.1, material: plasterboard}
  - {from: [0, 8], to: [2.8, 8], thickness: 0.1, material: plasterboard}
  - {from: [2.8, 8], to: [3.7, 8], thickness: 0.04, material: wood}
  - {from: [3.7, 8], to: [6.8, 8], thickness: 0.1, material: plasterboard}
  - {from: [6.8, 8], to: [7.7, 8], thickness: 0.04, material: wood}
  - {from: [7.7, 8], to: [10.8, 8], thickness: 0.1, material: plasterboard}
  - {from: [10.8, 8], to: [11.7, 8], thickness: 0.04, material: wood}
  - {from: [11.7, 8], to: [12, 8], thickness: 0.1, material: plasterboard}
  - {from: [4, 0], to: [4, 6], thickness: 0.1, material: plasterboard}
  - {from: [4, 8], to: [4, 14], thickness: 0.1, material: plasterboard}
  - {from: [8, 0], to: [8, 6], thickness: 0.1, material: plasterboard}
  - {from: [8, 8], to: [8, 14], thickness: 0.1, material: plasterboard}
  # Meeting room
  - {from: [12, 8], to: [12, 14], thickness: 0.12, material: brick}
  - {from: [20, 8], to: [20, 14], thickness: 0.12, material: brick}
  - {from: [12, 8], to: [18.5, 8], thickness: 0.01, material: glass}
  - {from: [19.5, 8], to: [20, 8], thickness: 0.01, material: glass}
  # Core: stairs, lift and kitchen
  - {from: [12, 0], to: [12, 6], thickness: 0.2, material: concrete}
  - {from: [15.5, 0], to: [15.5, 6], thickness: 0.2, material: concrete}
  - {from: [20, 0], to: [20, 6], thickness: 0.2, material: concrete}
  - {from: [12, 6], to: [12.5, 6], thickness: 0.2, material: concrete}
  - {from: [12.5, 6], to: [13.5, 6], thickness: 0.04, material: wood}
  - {from: [13.5, 6], to: [18.6, 6], thickness: 0.2, material: concrete}
  - {from: [18.6, 6], to: [19.5, 6], thickness: 0.04, material: wood}
  - {from: [19.5, 6], to: [20, 6], thickness: 0.2, material: concrete}
  - {from: [15.7, 3.8], to: [17.7, 3.8], thickness: 0.005, material: metal}
  - {from: [17.7, 3.8], to: [17.7, 5.8], thickness: 0.005, material: metal}
  - {from: [15.7, 3.8], to: [15.7, 5.8], thickness: 0.005, material: metal}
  # Open plan
  - {from: [24, 9.5], to: [24, 13], thickness: 0.35, material: bookshelf}
  - {from: [26, 1], to: [26, 4.5], thickness: 0.35, material: bookshelf}
  - {from: [26.5, 10], to: [30, 10], thickness: 0.1, material: plasterboard}
