"""The planner's pages: drawn on the server, with one small script that keeps them fresh."""
