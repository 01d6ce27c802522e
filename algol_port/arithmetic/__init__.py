"""The number types a run can use, and the standard functions that work on each."""
