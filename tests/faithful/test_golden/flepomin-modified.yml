powell-quartic:
  ending: settled, after 64 evaluations in 57 loops
  f: 4.596936177307978e-10
  sha256 of every x, f and c: 39ee1bd7b7124507
rosenbrock:
  ending: converged, after 80 evaluations in 72 loops
  f: 1.5343665586655443e-23
  sha256 of every x, f and c: 4d7e8b19d18e6f50
watson:
  ending: converged, after 96 evaluations in 90 loops
  f: 0.002287670053552484
  sha256 of every x, f and c: 0abf673dd0392353
wood:
  ending: limit, after 810 evaluations in 801 loops
  f: 312.9593130609751
  sha256 of every x, f and c: 4b2417c1f79289ff
