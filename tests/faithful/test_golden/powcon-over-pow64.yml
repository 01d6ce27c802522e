beale:
  ending: converged, after 672 evaluations in 5 loops
  f: 0.11110888983714307
  sha256 of every x, f and c: f98d8ae83d756b7b
fiacco-mccormick:
  ending: converged, after 610 evaluations in 7 loops
  f: 2.666357367283311
  sha256 of every x, f and c: e27c855efb9ebbcd
powell-equality:
  ending: converged, after 963 evaluations in 5 loops
  f: -2.9197273449595946
  sha256 of every x, f and c: f9a4c8f710bbcf7f
rosen-suzuki:
  ending: budget, after 1000 evaluations in 4 loops
  f: -43.91246176422064
  sha256 of every x, f and c: b4e7ed8927ac416e
wong1:
  ending: budget, after 1000 evaluations in 1 loops
  f: 680.6359084211296
  sha256 of every x, f and c: b9418695ba344c58
wong2:
  ending: budget, after 1000 evaluations in 0 loops
  f: 737.6989334541285
  sha256 of every x, f and c: e7b3157fd89660cd
wong3:
  ending: budget, after 1000 evaluations in 0 loops
  f: 885.6989334541285
  sha256 of every x, f and c: eacfa89907dd4b67
