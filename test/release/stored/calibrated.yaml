# Calibrated at 2.437 GHz
materials:
  "concrete": {permittivity_factor: 1.142, conductivity_factor: 1.986}
  "brick": {permittivity_factor: 0.857, conductivity_factor: 2.344}
  "plasterboard": {permittivity_factor: 1.261, conductivity_factor: 1.982}
  "wood": {permittivity_factor: 1.943, conductivity_factor: 1.383}
  "glass": {permittivity_factor: 1.057, conductivity_factor: 1.018}
surroundings:
  air_loss: 0.437
  guiding: -0.814
  bypass_db: -34.951
  standoff: 0.206
survey_offsets_dbm:
  - {tx_id: "ap0", offset: 4.97}
  - {tx_id: "ap1", offset: 3.63}
  - {tx_id: "ap2", offset: 2.16}
walls:
  - {from: [0, 0], to: [5, 0], thickness: 0.2, material: "concrete"}
  - {from: [5, 0], to: [5, 3], thickness: 0.12, material: "brick"}
  - {from: [5, 3], to: [0, 3], thickness: 0.01, material: "glass", top: 2.1}
  - {from: [0, 3], to: [0, 0], thickness: 0.04, material: "wood"}
  - {from: [2.5, 0], to: [2.5, 2], thickness: 0.1, material: "plasterboard", top: 1.6}
