# A hall of 10 x 6 m with a metal cabinet in the middle. Its south side is concrete and its north
# side open, so one reflection is the way round the cabinet.
bounds: [0, 0, 10, 6]
walls:
  - {from: [0, 0], to: [10, 0], thickness: 0.25, material: concrete}
  - {from: [5, 2], to: [5, 4.5], thickness: 0.5, material: metal}
