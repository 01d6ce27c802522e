"""Reading and writing traces. docs/trace-format.md is the specification."""
