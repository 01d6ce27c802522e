beale:
  ending: converged, after 913 evaluations in 8 loops
  f: 0.11110993808013214
  sha256 of every x, f and c: 414ad7a00c08b772
fiacco-mccormick:
  ending: converged, after 475 evaluations in 16 loops
  f: 2.666325574874995
  sha256 of every x, f and c: a33ef6b686fc572e
powell-equality:
  ending: budget, after 1000 evaluations in 4 loops
  f: -2.923174354163863
  sha256 of every x, f and c: 145f446538ec29c3
rosen-suzuki:
  ending: budget, after 1000 evaluations in 8 loops
  f: -43.9936999131602
  sha256 of every x, f and c: 44f1b96d11ac998d
wong1:
  ending: budget, after 1000 evaluations in 5 loops
  f: 682.9999989208371
  sha256 of every x, f and c: 7b531cb88a05799c
wong2:
  ending: budget, after 1000 evaluations in 5 loops
  f: 721.6713436115975
  sha256 of every x, f and c: db23b158ec0d7151
wong3:
  ending: budget, after 1000 evaluations in 3 loops
  f: 893.5059532553959
  sha256 of every x, f and c: 4fc61c94a89b25a8
