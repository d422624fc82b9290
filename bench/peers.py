"""The peers' side of tasks.js: the same work, timed without imports, and the same answers."""

import functools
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


def ase_xdatcar():
    from ase.io import read

    def answer(frames):
        positions = sum(atoms.get_scaled_positions(wrap=False).sum() for atoms in frames)
        return [len(frames), positions, frames[-1].get_volume()]

    return lambda path: read(path, index=":", format="vasp-xdatcar"), answer


def pymatgen_xdatcar():
    from pymatgen.io.vasp import Xdatcar

    def answer(file):
        frames = file.structures
        return [len(frames), sum(frame.frac_coords.sum() for frame in frames), frames[-1].volume]

    return Xdatcar, answer


def pymatgen_procar():
    from pymatgen.io.vasp import Procar

    return Procar, lambda file: [file.nkpoints, sum(values.sum() for values in file.data.values())]


def ase_extxyz():
    from ase.io import read

    def answer(frames):
        return [
            len(frames),
            sum(atoms.get_potential_energy() for atoms in frames),
            sum(atoms.positions.sum() for atoms in frames),
            sum(abs(atoms.get_forces()).sum() for atoms in frames),
            sum(atoms.get_stress()[3] for atoms in frames),
        ]

    return lambda path: read(path, index=":", format="extxyz"), answer


def pymatgen_neighbours():
    from pymatgen.core import Structure

    read = functools.cache(Structure.from_file)
    return lambda path: read(path).get_neighbor_list(5), lambda pairs: [len(pairs[3]), pairs[3].sum()]


name, path, repeats = sys.argv[1:]
work, answer_of = globals()[name.replace(":", "_")]()
times = []
for _ in range(int(repeats)):
    start = time.perf_counter()
    result = work(path)
    times.append(time.perf_counter() - start)
print(json.dumps({"times": times, "answer": [float(value) for value in answer_of(result)]}))
