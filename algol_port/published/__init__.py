"""The thesis's printed tables, and the reruns that are set beside them."""
