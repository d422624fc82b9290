"""Times the analyses of tasks.js with pymatgen's neighbour search and scipy's FFT."""

import json
import sys
import time

import numpy as np
import scipy.fft
from pymatgen.core import Structure
from pymatgen.io.vasp import Poscar

name, path, repeats = sys.argv[1:]
lines = open(path).read().splitlines()
count = int(lines[6])
first = Poscar.from_string("\n".join(lines[: 8 + count])).structure
rows = [line for line in lines[7:] if not line.startswith("Direct")]
frames = np.array(" ".join(rows).split(), float).reshape(-1, count, 3)


def rdf():
    edges = np.linspace(0, 8, 161)
    cells = [Structure(first.lattice, first.species, frame) for frame in frames[::50]]
    pairs = sum(np.histogram(cell.get_neighbor_list(8)[3], 160, (0, 8))[0] for cell in cells)
    return pairs * first.volume / (len(cells) * count**2 * 4 * np.pi * np.diff(edges**3) / 3)


def msd():
    steps = np.diff(frames, axis=0, prepend=frames[:1])
    moves = np.cumsum((steps - steps.round()) @ first.lattice.matrix, axis=0)
    series = np.ascontiguousarray(moves.reshape(len(frames), -1).T)
    length = len(frames)
    spectrum = scipy.fft.rfft(series, 2 * length)
    products = scipy.fft.irfft((spectrum.real**2 + spectrum.imag**2).sum(0))[:length]
    squares = (series**2).sum(0)
    ends = np.cumsum(squares)[::-1] + np.cumsum(squares[::-1])[::-1]
    return (ends - 2 * products) / np.arange(length, 0, -1) / count


times = []
for _ in range(int(repeats)):
    start = time.perf_counter()
    answer = {"rdf": rdf, "msd": msd}[name]()
    times.append(time.perf_counter() - start)
print(json.dumps({"times": times, "answer": answer.tolist()}))
