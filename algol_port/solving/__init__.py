"""`minimize`: its options, the driver of the idiomatic methods, and the bridge to SciPy."""
