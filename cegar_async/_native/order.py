"""The direct parents in a preorder."""

from array import array
from collections.abc import Iterator, Mapping

from .base import Budget, Handle, checked, copy_memory, ffi, lend, lib


def reduced(
    above: Mapping[int, "array[int]"], budget: Budget
) -> Iterator[tuple[int, int, list[int]]]:
    """From the top down: each item, its first equivalent, and those of its direct parents.

    ``above`` has for each item all that lie above it, itself included.
    """
    sets, out = array("I"), ffi.new("ksp_words *")
    for item, others in above.items():
        budget.check()
        sets.extend((item, len(others)))
        sets += others
    with Handle(budget, lib.ksp_order_new(budget.pointer)) as order:
        checked(lib.ksp_order_reduce(order.pointer, lend(sets), out))
        records = copy_memory(out.at, 4 * out.size, budget.check).tolist()
    start = 0
    while start < len(records):
        end = start + 3 + records[start + 2]
        yield records[start], records[start + 1], records[start + 3 : end]
        start = end
