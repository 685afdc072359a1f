bounds: [-0.5, -0.5, 5.5, 3.5]
materials:
  shelf: {permittivity: 2.0, conductivity: 0.05}
  brick: {permittivity_factor: 1.1, conductivity_factor: 1.5}
  stud:
    layers:
      - {material: plasterboard, thickness: 0.0125}
      - {material: air, thickness: 0.075}
      - {material: plasterboard, thickness: 0.0125}
surroundings: {air_loss: 0.1, guiding: 0.2, bypass_db: -40, standoff: 0.7}
walls:
  - {from: [0, 0], to: [5, 0], thickness: 0.12, material: brick}
  - {from: [2.5, 0], to: [2.5, 3], material: stud}
  - {from: [3, 2], to: [4, 2.8], thickness: 0.3, material: shelf}
openings:
  - {from: [1, 0], to: [1.9, 0], thickness: 0.04, material: wood}
  - {from: [2.5, 1], to: [2.5, 1.8]}
