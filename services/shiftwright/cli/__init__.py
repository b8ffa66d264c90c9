"""The command line: the one place that may wire the front and the workers together."""
