"""A pool as the PyPI package `kep_solver` takes it. It is AGPL, and only this benchmark uses it."""

from kep_solver.entities import Donor, Instance, Transplant
from kep_solver.model import PICEF, TransplantCount
from kep_solver.programme import Programme

from solvers.exchange import Pool


def kep_transplants(pool: Pool) -> int:
    """It counts an altruist in a chain's length, and one more transplant for each altruist."""
    instance, donors = Instance(), [Donor(f"donor {name}") for name in pool.donors]
    patients = [instance.recipient(name) for name in pool.patients]
    for donor, own in zip(donors, pool.partners.tolist(), strict=True):
        donor.NDD = own < 0
        if own >= 0:
            donor.recipient = patients[own]
            patients[own].addDonor(donor)
        instance.addDonor(donor)
    for giver, taker in zip(pool.givers.tolist(), pool.takers.tolist(), strict=True):
        instance.addTransplant(Transplant(donors[giver], patients[taker], 1))
    limits = pool.max_cycle, pool.max_chain + 1
    programme = Programme([TransplantCount()], *limits, "", full_details=False, model=PICEF)
    solution, _ = programme.solve_single(instance)
    return round(solution.values[0]) - len(pool.altruists)
