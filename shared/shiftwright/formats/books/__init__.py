"""The workbooks that we write: a problem to fill in, and a result to print."""
