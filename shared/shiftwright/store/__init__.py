"""SQL is the record. Each change of state is one function, which takes the caller's transaction.

`jobs` and `batches` hold what users do, `leases` and `workers` what workers do, and `reads`, `scenarios` and
`activity` what anyone may ask. Rows are locked in the order worker, batch, lease, job.
"""
