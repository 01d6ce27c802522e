"""The stepper: a run of a listing, recorded line by line, and the page that plays it."""
