# A bifurcation in openBF's format, which pulsemill reads as it stands. The figures are illustrative.
#   pulsemill run examples/networks/openbf.yaml -o openbf.h5
project_name: fork
inlet_file: inflow.csv
blood: {rho: 1060.0, mu: 4.0e-3}
solver: {Ccfl: 0.9, cycles: 20, jump: 100, convergence_tolerance: 1.0}
network:
  - {label: trunk, sn: 1, tn: 2, L: 0.3, Rp: 0.013, Rd: 0.010, E: 400.0e3, Pext: 10000.0}
  - {label: left, sn: 2, tn: 3, L: 0.2, R0: 0.007, E: 400.0e3, Pext: 10000.0, R1: 4.0e7, R2: 2.5e8, Cc: 4.0e-9}
  - {label: right, sn: 2, tn: 4, L: 0.2, R0: 0.007, E: 400.0e3, Pext: 10000.0, R1: 4.0e7, R2: 2.5e8, Cc: 4.0e-9}
