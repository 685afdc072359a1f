floors:
  - {name: ground, elevation: 0, walls: walls.csv, openings: [{from: [1, 0], to: [2, 0], height: 2}]}
  - {elevation: 2.9, slab: {thickness: 0.18, material: concrete, bounds: [0, 0, 5, 3]}, walls: walls.csv}
ceiling: {elevation: 5.6, thickness: 0.03, material: ceiling_board}
