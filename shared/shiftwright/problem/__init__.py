"""The typed problem and result, and what is worked out once for the checker and every model."""
