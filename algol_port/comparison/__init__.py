"""Running each procedure as listing, as port and as idiomatic code, and comparing the runs."""
