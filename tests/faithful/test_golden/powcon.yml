beale:
  ending: converged, after 61 evaluations in 5 loops
  f: 0.11108940329439565
  sha256 of every x, f and c: a3b6267f75bfb59c
fiacco-mccormick:
  ending: converged, after 65 evaluations in 7 loops
  f: 2.666357843835782
  sha256 of every x, f and c: 1a6babb96eccad38
powell-equality:
  ending: converged, after 85 evaluations in 5 loops
  f: -2.9197273225858336
  sha256 of every x, f and c: 8bb926ee6088a450
rosen-suzuki:
  ending: converged, after 207 evaluations in 8 loops
  f: -43.813319984125144
  sha256 of every x, f and c: 89a58d349c2c9c84
wong1:
  ending: converged, after 129 evaluations in 3 loops
  f: 680.6300104143376
  sha256 of every x, f and c: ad462d57333789f5
wong2:
  ending: converged, after 679 evaluations in 8 loops
  f: 24.426946092938824
  sha256 of every x, f and c: 99ddec099f50962c
wong3:
  ending: converged, after 367 evaluations in 9 loops
  f: 130.55714070067773
  sha256 of every x, f and c: 3a0a5c8140ad12ee
