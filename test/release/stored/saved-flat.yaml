bounds: [-0.5, -0.5, 5.5, 3.5]
materials:
  "brick": {permittivity_factor: 1.1, conductivity_factor: 1.5}
  "shelf": {permittivity: 2, conductivity: 0.05}
  "stud": {layers: [{material: "plasterboard", thickness: 0.0125}, {material: "air", thickness: 0.075}, {material: "plasterboard", thickness: 0.0125}]}
surroundings:
  air_loss: 0.1
  guiding: 0.2
  bypass_db: -40
  standoff: 0.7
walls:
  - {from: [0, 0], to: [1, 0], thickness: 0.12, material: "brick"}
  - {from: [1.9, 0], to: [5, 0], thickness: 0.12, material: "brick"}
  - {from: [2.5, 0], to: [2.5, 1], thickness: 0.09999999999999999, material: "stud"}
  - {from: [2.5, 1.8], to: [2.5, 3], thickness: 0.09999999999999999, material: "stud"}
  - {from: [3, 2], to: [4, 2.8], thickness: 0.3, material: "shelf"}
  - {from: [1, 0], to: [1.9, 0], thickness: 0.04, material: "wood"}
