name: horn in inches
units: in
frequency: 10.368 GHz
optics: {family: cassegrain, main_diameter: 48, depth: 7.5, edge_angle: 24, main_principal_z: -8}
main:
  rim: rolled
  material: steel
  hub: {bolts: "1/4-20"}
sub:
  rim: {style: flange, bolts: "#4-40"}
  density: 2650
feed:
  polarization: rhcp
  horn: {waveguide_diameter: 0.8, aperture_diameter: 3.1, flare_length: 6, phase_center_depth: 0.4, material: brass}
export: {units: mm, formats: [step, stl]}
