"""Reads a formula, and prints the seconds that simplify takes and the result without spaces."""
import re
import sys
import time

from sympy import Symbol, simplify, sympify

text = sys.stdin.read()
formula = sympify(text, {name: Symbol(name, positive=True) for name in re.findall(r"[A-Za-z]\w*", text)})

start = time.perf_counter()
result = simplify(formula)
print(time.perf_counter() - start, str(result).replace(" ", ""))
