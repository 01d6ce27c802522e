beale:
  ending: converged, after 117 evaluations in 5 loops
  f: 0.11115824942173491
  sha256 of every x, f and c: eb35b6ea0e105adb
fiacco-mccormick:
  ending: converged, after 184 evaluations in 6 loops
  f: 2.666703942011755
  sha256 of every x, f and c: 0d95b9f0d1748170
powell-equality:
  ending: converged, after 118 evaluations in 5 loops
  f: -2.9197533389705317
  sha256 of every x, f and c: 078dcd121b21803d
rosen-suzuki:
  ending: converged, after 255 evaluations in 6 loops
  f: -43.99997699159859
  sha256 of every x, f and c: 3c37e5135dc00567
wong1:
  ending: converged, after 549 evaluations in 6 loops
  f: 680.6300740639954
  sha256 of every x, f and c: 50f97ff6577fc606
wong2:
  ending: converged, after 939 evaluations in 7 loops
  f: 24.308201072572533
  sha256 of every x, f and c: dcc68635e79784bc
wong3:
  ending: budget, after 1000 evaluations in 1 loops
  f: 132.05045081135998
  sha256 of every x, f and c: 33bae2cd0113765f
