# Three storeys of 14 x 8 m, with a flat on each side of the stairs. The upper two are equal.
floors:
  - elevation: 0
    slab: &slab {thickness: 0.18, material: concrete}
    walls:
      - &south {from: [0, 0], to: [14, 0], thickness: 0.3, material: brick}
      - &east {from: [14, 0], to: [14, 8], thickness: 0.3, material: brick}
      - &north {from: [14, 8], to: [0, 8], thickness: 0.3, material: brick}
      - &west {from: [0, 8], to: [0, 0], thickness: 0.3, material: brick}
      - &stairs-west {from: [5.8, 0], to: [5.8, 4.5], thickness: 0.2, material: concrete}
      - &stairs-east {from: [8.2, 0], to: [8.2, 4.5], thickness: 0.2, material: concrete}
      - &stairs-back {from: [5.8, 4.5], to: [8.2, 4.5], thickness: 0.2, material: concrete}
      - &party {from: [7, 4.5], to: [7, 8], thickness: 0.2, material: concrete}
      - {from: [0, 3], to: [4.8, 3], thickness: 0.1, material: plasterboard}
      - {from: [9.2, 3], to: [14, 3], thickness: 0.1, material: plasterboard}
    openings:
      - {from: [6.4, 0], to: [7.6, 0], height: 2.1, thickness: 0.01, material: glass}
      - &door-west {from: [5.8, 3.3], to: [5.8, 4.2], height: 2, thickness: 0.05, material: wood}
      - &door-east {from: [8.2, 3.3], to: [8.2, 4.2], height: 2, thickness: 0.05, material: wood}
  - &upper
    elevation: 2.9
    slab: *slab
    walls:
      - *south
      - *east
      - *north
      - *west
      - *stairs-west
      - *stairs-east
      - *stairs-back
      - *party
      - {from: [3, 0], to: [3, 3.4], thickness: 0.1, material: plasterboard}
      - {from: [0, 4.5], to: [4.8, 4.5], thickness: 0.1, material: plasterboard}
      - {from: [11, 0], to: [11, 3.4], thickness: 0.1, material: plasterboard}
      - {from: [9.2, 4.5], to: [14, 4.5], thickness: 0.1, material: plasterboard}
    openings: [*door-west, *door-east]
  - {<<: *upper, elevation: 5.8}
