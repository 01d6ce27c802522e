"""The listings and their ports as text: Algol's symbols, the map of lines, and a tracer."""
