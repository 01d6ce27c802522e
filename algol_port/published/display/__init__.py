"""A report set out for the reader: in a terminal, as documents and as figures."""
