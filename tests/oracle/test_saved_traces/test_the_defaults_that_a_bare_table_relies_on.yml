flepomin:
  corrections: []
  eps: 1.0e-06
  h: null
  limit: 400
  loadh: true
  maxfev: 30000
  variations: []
flepomin-modified:
  corrections: []
  eps: 1.0e-06
  h: null
  kept_step: false
  limit: 400
  loadh: true
  maxfev: 30000
  variations: []
optkov:
  bl: null
  bu: null
  corrections: []
  e:
  - 1.0e-08
  - 1.0e-08
  eps: 1.0e-06
  escale: 25000000.0
  icon: 1
  inner: flepomin
  inner_eps: 1.0e-06
  iprint: 0
  limit: 400
  maxfev: 30000
  maxit: 4000
  step: 1.0
  tangent: true
  variations: []
  warm_start: false
pow64:
  corrections: []
  e:
  - 1.0e-08
  - 1.0e-08
  escale: 25000000.0
  icon: 1
  iprint: 0
  maxfev: 30000
  maxit: 4000
  variations: []
powcon:
  corrections: []
  cut_gradient: false
  e:
  - 1.0e-08
  - 1.0e-08
  eps: 1.0e-06
  escale: 25000000.0
  icon: 1
  inner: flepomin
  inner_eps: 1.0e-06
  iprint: 0
  limit: 400
  maxfev: 30000
  maxit: 4000
  ratio: 4.0
  sigma:
  - 1.0
  theta:
  - 0.0
  variations: []
  warm_start: false
simplex:
  a: 1.0
  b: 0.5
  c: 2.0
  colimit: 4000
  corrections: []
  criter: 1.0e-08
  maxfev: 30000
  stl:
  - 1.0
  - 1.0
  variations: []
sumt:
  corrections: []
  dd: 10.0
  eps: 1.0e-06
  extrapolate: false
  inner: flepomin
  inner_eps: 1.0e-06
  limit: 400
  maxfev: 30000
  r: 1.0
  ratio: 100
  variations: []
  warm_start: false
