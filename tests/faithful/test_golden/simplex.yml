powell-quartic:
  ending: converged, after 224 evaluations in 125 loops
  f: 1.0725881333984141e-08
  sha256 of every x, f and c: 4b1fbcb2b1ad2470
rosenbrock:
  ending: converged, after 158 evaluations in 84 loops
  f: 9.21914813305979e-09
  sha256 of every x, f and c: 1cb986e6eab4fa1d
watson:
  ending: budget, after 1000 evaluations in 608 loops
  f: 0.002287670053552399
  sha256 of every x, f and c: b97fcdc1f23d63ee
wood:
  ending: converged, after 597 evaluations in 353 loops
  f: 7.288768830853518e-09
  sha256 of every x, f and c: c99d1451f3a204be
