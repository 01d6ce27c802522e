beale:
  ending: converged, after 207 evaluations in 8 loops
  f: 0.11112133185614148
  sha256 of every x, f and c: 50be61b1eb0090bc
fiacco-mccormick:
  ending: converged, after 108 evaluations in 16 loops
  f: 2.666325686371839
  sha256 of every x, f and c: 6922f6d273587e82
powell-equality:
  ending: converged, after 195 evaluations in 10 loops
  f: -2.919756403854338
  sha256 of every x, f and c: 216293de78b4f23a
rosen-suzuki:
  ending: converged, after 271 evaluations in 16 loops
  f: -44.000182468230676
  sha256 of every x, f and c: 6ceb5b3a6ffc3c8a
wong1:
  ending: converged, after 454 evaluations in 11 loops
  f: 680.6300577175458
  sha256 of every x, f and c: c2e92539f6bf2aab
wong2:
  ending: converged, after 978 evaluations in 16 loops
  f: 24.306279102982288
  sha256 of every x, f and c: a584b2dc8b97de6b
wong3:
  ending: budget, after 1000 evaluations in 12 loops
  f: 389.94110101345507
  sha256 of every x, f and c: 73b38478dd4cbdb5
