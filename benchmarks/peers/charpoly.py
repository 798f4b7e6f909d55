"""Reads two matrices, and prints the seconds that their expanded determinants take and the terms of the second."""
import sys
import time

from sympy import QQ, ZZ, Symbol, sympify
from sympy.polys.matrices import DomainMatrix

size, names, *entries = sys.stdin.read().split()
size = int(size)
symbols = {name: Symbol(name) for name in names.split(",")}
ring = (QQ if any("/" in entry for entry in entries) else ZZ)[tuple(symbols.values())]
values = [ring.from_sympy(sympify(entry, symbols)) for entry in entries]
rows = [values[i : i + size] for i in range(0, len(values), size)]
matrices = [DomainMatrix(part, (size, size), ring) for part in (rows[:size], rows[size:])]

start = time.perf_counter()
results = [matrix.charpoly()[-1] for matrix in matrices]
print(time.perf_counter() - start, len(results[1]))
