"""The broker carries only nudges. SQL holds the work, so any message may be lost or arrive twice."""
