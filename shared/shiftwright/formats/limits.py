"""How large a file may be. Each limit is checked before the memory for it is taken."""

MOST_BYTES = 128 * 2**20  # of a file, and of a workbook once it is unpacked
MOST_CELLS = 5_000_000  # in a file, counting each sheet from A1 to its last value
