"""pymatgen's side of write-chgcar.js."""

import json
import sys
import time
import warnings

warnings.simplefilter("ignore")

from pymatgen.io.vasp import Chgcar

path, repeats = sys.argv[1:]
density = Chgcar.from_file(path)
density.data_aug = {}  # it cannot write the None that it reads from a file without records
times = []
for _ in range(int(repeats)):
    start = time.perf_counter()
    density.write_file(path + ".peer")
    times.append(time.perf_counter() - start)
written = Chgcar.from_file(path + ".peer")
stored = written.data["total"]
answer = [stored.mean(), stored.ravel(order="F")[12345] / written.structure.volume]
print(json.dumps({"times": times, "answer": [float(value) for value in answer]}))
