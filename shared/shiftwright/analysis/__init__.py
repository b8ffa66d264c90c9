"""From results to decisions. Nothing here solves: what takes solving again is a problem for the workers."""
