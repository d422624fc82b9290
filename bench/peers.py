"""The peers' side of tasks.js: the same work, timed without imports, and the same answers."""

import json
import sys
import time
import warnings

warnings.simplefilter("ignore")


def pymatgen_vasprun():
    from pymatgen.io.vasp import Vasprun

    def answer(run):
        return [
            len(run.ionic_steps),
            float(run.final_energy),
            sum(values[:, :, 0].sum() for values in run.eigenvalues.values()),
            sum(values.sum() for values in run.projected_eigenvalues.values()),
            sum(dos.sum() for atom in run.pdos for orbital in atom.values() for dos in orbital.values()),
        ]

    return lambda path: Vasprun(path, parse_projected_eigen=True, parse_potcar_file=False), answer


def ase_chgcar():
    from ase.calculators.vasp import VaspChargeDensity

    def answer(file):
        density = file.chg[-1]
        return [density.mean() * file.atoms[-1].get_volume(), density.ravel(order="F")[12345]]

    return VaspChargeDensity, answer


name, path, repeats = sys.argv[1:]
work, answer_of = globals()[name.replace(":", "_")]()
times = []
for _ in range(int(repeats)):
    start = time.perf_counter()
    result = work(path)
    times.append(time.perf_counter() - start)
print(json.dumps({"times": times, "answer": [float(value) for value in answer_of(result)]}))
