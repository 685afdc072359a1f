plan:
  file: drawn.dxf
  scale: 0.001
  origin: [1, 2]
  widest: 0
  layers: {WALL: {material: brick, thickness: 0.15}, "*GLAZ*": {material: glass, thickness: 0.01}}
