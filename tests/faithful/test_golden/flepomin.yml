powell-quartic:
  ending: converged, after 74 evaluations in 25 loops
  f: 5.180020848688881e-15
  sha256 of every x, f and c: a08f2e8121addb8f
rosenbrock:
  ending: converged, after 78 evaluations in 22 loops
  f: 1.174539932164222e-28
  sha256 of every x, f and c: 145fd2ee42b9c4e3
watson:
  ending: converged, after 67 evaluations in 25 loops
  f: 0.002287670053552407
  sha256 of every x, f and c: 93816e373afa3567
wood:
  ending: converged, after 101 evaluations in 34 loops
  f: 7.41957082730181e-20
  sha256 of every x, f and c: dfddbc3923ce17b8
