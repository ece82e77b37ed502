"""One station: the birth-death chain, general service, transients and sample paths."""
