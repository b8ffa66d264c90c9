"""How large a file may be. Each limit is checked before the memory for it is taken."""

from shiftwright.problem.faults import BadInput, Fault

MOST_BYTES = 128 * 2**20  # of a file, and of a workbook once it is unpacked
MOST_CELLS = 5_000_000  # in a file, counting each sheet from A1 to its last value
MOST_FAULTS = 1000


def too_large(name: str, how: str = "is") -> BadInput:
    return BadInput([Fault("", f"{name} {how} more than {MOST_BYTES // 2**20} MB, which is the limit")])


def too_many_cells(name: str) -> BadInput:
    advice = "look for a stray value far below or to the right of a table"
    return BadInput([Fault("", f"{name} spans more than {MOST_CELLS:,} cells, which is the limit; {advice}")])
