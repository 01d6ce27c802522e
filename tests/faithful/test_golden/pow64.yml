powell-quartic:
  ending: level, after 314 evaluations in 22 loops
  f: 1.1384868183430143e-13
  sha256 of every x, f and c: 5085e6a6fa07c8cb
rosenbrock:
  ending: level, after 163 evaluations in 14 loops
  f: 1.0624563378817603e-17
  sha256 of every x, f and c: ce7927f27ea05572
watson:
  ending: level, after 423 evaluations in 22 loops
  f: 0.0022876700535525685
  sha256 of every x, f and c: 2948bdf12369a2a1
wood:
  ending: level, after 790 evaluations in 49 loops
  f: 8.653397687981045e-19
  sha256 of every x, f and c: 58a55b3c871d3757
